import { checksum } from '../../records/checksum.js';

/** The search for a damaged byte takes time by the square of a record's length. */
const MAX_REPAIRED_BYTES = 2048;

/** A copy of the record with the one byte changed that makes it pass its checksum, if there is one. For small records. */
export function repairByte(key: number, record: unknown): Uint8Array | undefined {
  if (!ArrayBuffer.isView(record) || record.byteLength < 4 || record.byteLength > MAX_REPAIRED_BYTES)
    return undefined;
  const bytes = new Uint8Array(record.buffer, record.byteOffset, record.byteLength).slice();
  const content = bytes.subarray(0, -4);
  const view = new DataView(bytes.buffer);
  for (let at = 0; at < bytes.length; at++) {
    // After 256 steps the byte is what it was.
    for (let step = 0; step < 256; step++) {
      bytes[at]++;
      if (view.getInt32(content.length, true) === checksum(content, key)) return bytes;
    }
  }
  return undefined;
}
