import { bytes, words } from './window.js';

/** So long a search is no accident. */
const MAX_PROBES = 256;

export function hashOf(from: number, to: number): number {
  let hash = to - from;
  if (hash < 4) for (; from < to; from++) hash = mix(hash, bytes[from]);
  else {
    // The last word may overlap the one before.
    for (; from + 4 < to; from += 4) hash = mix(hash, words.getInt32(from, true));
    hash = mix(hash, words.getInt32(to - 4, true));
  }
  return Math.imul(hash, 0x85ebca6b);
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Numbers distinct stretches of the window 0, 1, 2, …, and keeps a copy of each. It reads four bytes at a time. */
export class ByteSet {
  size = 0;
  /** Whether so many members share a hash that the set is slow. */
  isCrowded = false;
  /** The members, end to end. */
  content = new Uint8Array(4096);
  /** Where each member starts there, and then where the last one ends. */
  starts = new Int32Array(256);
  private view = new DataView(this.content.buffer);
  /** A hash and its member's number plus one, or two zeros. */
  private slots = new Int32Array(1024);
  /** Where the latest search ended, and its hash. */
  private slot = 0;
  private hash = 0;

  /** The number of these bytes, or -1. */
  find(from: number, to: number): number {
    const { slots } = this;
    const hash = hashOf(from, to);
    const mask = slots.length - 2;
    let slot = (hash >>> Math.clz32(mask)) & mask;
    for (let probes = 0; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const member = slots[slot + 1] - 1;
      if (slots[slot] === hash && this.lengthOf(member) === to - from && this.isAt(member, from))
        return member;
      if (++probes > MAX_PROBES) this.isCrowded = true;
    }
    this.slot = slot;
    this.hash = hash;
    return -1;
  }

  /** Adds the bytes that `find` has just missed. */
  add(from: number, to: number): void {
    const start = this.starts[this.size];
    if (start + to - from + 4 > this.content.length) this.growContent(start + to - from + 4);
    const { view } = this;
    // The last word may reach past the end, where the next member will be.
    for (let at = from; at < to; at += 4) view.setInt32(start + at - from, words.getInt32(at, true), true);
    this.slots[this.slot] = this.hash;
    this.slots[this.slot + 1] = this.size + 1;
    this.skip(to - from);
  }

  /** Uses up a number, and so many bytes. */
  skip(length = 0): void {
    const end = this.starts[this.size] + length;
    this.starts[++this.size] = end;
    if (this.size + 1 === this.starts.length) this.grow();
  }

  lengthOf(member: number): number {
    return this.starts[member + 1] - this.starts[member];
  }

  /** Whether the window has the member's bytes from here on. */
  isAt(member: number, at: number): boolean {
    const { view, content } = this;
    const end = this.starts[member + 1];
    let own = this.starts[member];
    for (; own + 4 <= end; own += 4, at += 4)
      if (view.getInt32(own, true) !== words.getInt32(at, true)) return false;
    for (; own < end; own++, at++) if (content[own] !== bytes[at]) return false;
    return true;
  }

  private growContent(least: number): void {
    const content = new Uint8Array(4 * least);
    content.set(this.content);
    this.content = content;
    this.view = new DataView(content.buffer);
  }

  private grow(): void {
    const { starts, slots: old } = this;
    (this.starts = new Int32Array(4 * starts.length)).set(starts);
    const slots = (this.slots = new Int32Array(4 * old.length));
    const mask = slots.length - 2;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let slot = (old[at] >>> Math.clz32(mask)) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
  }
}
