import { openRecord, sealRecord } from '../../src/storage/records/checksum.js';
import { asPage, readNode, writeLeaf, writeNode } from '../../src/storage/btree/node.js';

/** A page sink without a cache that refuses to read or free a page that is gone. */
export class MemoryPages {
  records = new Map();
  reads = 0;
  written = 0;

  peek() {
    return undefined;
  }

  async load(type, pages) {
    this.reads += pages.length;
    return pages.map((page) => {
      const record = this.records.get(page);
      return asPage(readNode(openRecord(page, record, `page ${page}`), type), record.length);
    });
  }

  async store(node) {
    return this.#add((writer) => writeNode(writer, node));
  }

  async storeLeaf(run, from, to) {
    return this.#add((writer) => writeLeaf(writer, run, from, to));
  }

  #add(write) {
    const page = ++this.written;
    this.records.set(page, sealRecord(page, write));
    return page;
  }

  free(page) {
    if (!this.records.delete(page)) throw new Error(`Page ${page} was freed twice.`);
  }
}
