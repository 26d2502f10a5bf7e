/** The envelope of a backup: a signature, and then frames whose checksums form a chain. */
import CRC32 from 'crc-32';
import { SixfoldError } from '../../errors/error.js';
import { ByteWriter } from '../runs/bytes.js';

/** As in PNG, the bytes around the name show a file that was treated as text. */
const BACKUP_SIGNATURE = '\x89SIXFOLD\r\n\x1a\n';

/** Several times the largest leaf. */
const MAX_FRAME_BYTES = 2 ** 20;

export function damaged(what: string): SixfoldError {
  return new SixfoldError(
    'CORRUPT',
    `The backup is damaged: ${what}. Nothing was changed. Use another copy.`,
  );
}

export function notABackup(): SixfoldError {
  return new SixfoldError(
    'INVALID_ARGUMENT',
    'This is not a backup, or it was read as text. Pass the bytes that backup() gave, or use load() for an RDF document.',
  );
}

export class FrameWriter {
  private readonly output = new ByteWriter();
  private checksum = 0;

  constructor() {
    this.output.raw(Uint8Array.from(BACKUP_SIGNATURE, (char) => char.charCodeAt(0)));
  }

  get length(): number {
    return this.output.length;
  }

  /** A frame is the length of its content, the content and its CRC-32, which the frame before it seeds. */
  frame(write: (writer: ByteWriter) => void): void {
    const { output } = this;
    output.reserve(4);
    const start = (output.length += 4);
    write(output);
    this.checksum = CRC32.buf(output.bytes.subarray(start, output.length), this.checksum);
    output.reserve(4);
    const view = new DataView(output.bytes.buffer);
    view.setUint32(start - 4, output.length - start, true);
    view.setInt32(output.length, this.checksum, true);
    output.length += 4;
  }

  /** What was written since the last time. */
  take(): Uint8Array<ArrayBuffer> {
    const bytes = this.output.bytes.slice(0, this.output.length);
    this.output.length = 0;
    return bytes;
  }
}

export class FrameReader {
  private chunk: Uint8Array = new Uint8Array(0);
  private offset = 0;
  private checksum = 0;

  constructor(private readonly chunks: AsyncIterator<Uint8Array>) {}

  async begin(): Promise<void> {
    for (const char of BACKUP_SIGNATURE)
      if ((await this.take(1))[0] !== char.charCodeAt(0)) throw notABackup();
  }

  async next(): Promise<Uint8Array> {
    const where = `the part at byte ${this.offset}`;
    const length = viewOf(await this.take(4)).getUint32(0, true);
    if (length === 0 || length > MAX_FRAME_BYTES) throw damaged(`${where} has an impossible length`);
    const frame = await this.take(length + 4);
    const content = frame.subarray(0, length);
    this.checksum = CRC32.buf(content, this.checksum);
    if (viewOf(frame).getInt32(length, true) !== this.checksum) throw damaged(`${where} fails its checksum`);
    return content;
  }

  async end(): Promise<void> {
    if (await this.hasMore()) throw damaged(`it goes on after its end at byte ${this.offset}`);
  }

  private async hasMore(): Promise<boolean> {
    while (this.chunk.length === 0) {
      const { done, value } = await this.chunks.next();
      if (done) return false;
      this.chunk = value;
    }
    return true;
  }

  private async take(length: number): Promise<Uint8Array> {
    if (length <= this.chunk.length) return this.cut(length);
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      if (!(await this.hasMore())) {
        const problem = `The backup is cut off after ${this.offset} bytes. Nothing was changed. Download or copy it again.`;
        throw new SixfoldError('CORRUPT', problem);
      }
      const part = this.cut(length - filled);
      bytes.set(part, filled);
      filled += part.length;
    }
    return bytes;
  }

  private cut(most: number): Uint8Array {
    const part = this.chunk.subarray(0, most);
    this.chunk = this.chunk.subarray(part.length);
    this.offset += part.length;
    return part;
  }
}

const viewOf = ({ buffer, byteOffset, byteLength }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, byteLength);
