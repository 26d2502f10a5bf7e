/** Every record is a byte array that ends in a CRC-32 of its content. */
import CRC32 from 'crc-32';
import { ByteReader, ByteWriter, malformed } from '../runs/bytes.js';

const scratch = new ByteWriter();

/** The key seeds the checksum, so a sound record under the wrong key fails too. */
export function checksum(content: Uint8Array, key: number): number {
  return CRC32.buf(content, key ^ Math.floor(key / 2 ** 32));
}

/** The record has a buffer of its own: IndexedDB would copy all of a shared one. */
export function sealRecord(key: number, write: (writer: ByteWriter) => void): Uint8Array {
  scratch.length = 0;
  write(scratch);
  const sum = checksum(scratch.bytes.subarray(0, scratch.length), key);
  scratch.reserve(4);
  for (let shift = 0; shift < 32; shift += 8) scratch.bytes[scratch.length++] = sum >> shift;
  return scratch.bytes.slice(0, scratch.length);
}

/** `name` says which record this is, should it be damaged. */
export function openRecord(key: number, record: unknown, name: string): ByteReader {
  if (record === undefined) throw malformed(`${name} is missing`);
  // Not instanceof: under test runners a stored array can come back from another realm.
  if (!ArrayBuffer.isView(record) || record.byteLength < 4) throw malformed(`${name} is not a record`);
  const { buffer, byteOffset, byteLength } = record;
  const content = new Uint8Array(buffer, byteOffset, byteLength - 4);
  if (new DataView(buffer, byteOffset).getInt32(content.length, true) !== checksum(content, key)) {
    throw malformed(`${name} fails its checksum`);
  }
  return new ByteReader(content);
}

export function sealJson(key: number, value: object): Uint8Array {
  return sealRecord(key, (writer) => writer.text(JSON.stringify(value)));
}

export function openJson<T>(key: number, record: unknown, name: string): T {
  return JSON.parse(openRecord(key, record, name).text()) as T;
}
