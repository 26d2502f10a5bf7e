import type { SixfoldError } from 'sixfold';

const MAX_LISTED = 100;
const MAX_LINE_LENGTH = 300;

interface SkippedLine {
  readonly line: number;
  readonly reason: string;
  readonly text: string | undefined;
}

async function textOf(file: File): Promise<ReadableStream<string>> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isGzip = first === 0x1f && second === 0x8b;
  const bytes = isGzip ? file.stream().pipeThrough(new DecompressionStream('gzip')) : file.stream();
  const encoding = first === 0xff ? 'utf-16le' : first === 0xfe ? 'utf-16be' : 'utf-8';
  return bytes.pipeThrough(new TextDecoderStream(encoding));
}

/** The start of each of these lines. The file is read no further than the last of them. */
async function readLines(file: File, numbers: number[]): Promise<Map<number, string>> {
  const lines = new Map(numbers.map((number) => [number, '']));
  const last = Math.max(...numbers);
  const reader = (await textOf(file)).getReader();
  let [line, endedInReturn] = [1, false];
  while (line <= last) {
    const { value } = await reader.read();
    if (value === undefined) break;
    const parts = (endedInReturn ? value.replace(/^\n/, '') : value).split(/\r\n?|\n/);
    endedInReturn = value.endsWith('\r');
    for (const [at, part] of parts.entries()) {
      if (at > 0) line++;
      if (lines.has(line)) lines.set(line, (lines.get(line) + part).slice(0, MAX_LINE_LENGTH));
    }
  }
  await reader.cancel();
  return lines;
}

/** Collects what a load of `file` skips. */
export class SkippedLines {
  count = 0;
  private readonly errors: SixfoldError[] = [];

  constructor(private readonly file: File) {}

  readonly add = (error: SixfoldError): void => {
    if (this.count++ < MAX_LISTED) this.errors.push(error);
  };

  /** The first of them. They lack their text if the file can no longer be read. */
  async list(): Promise<SkippedLine[]> {
    const numbers = this.errors.map(({ line = 0 }) => line);
    const lines = await readLines(this.file, numbers).catch(() => undefined);
    return this.errors.map(({ line = 0, message }) => ({
      line,
      reason: message.replace(/^Line \d+(, column \d+)?: /, ''),
      text: lines?.get(line),
    }));
  }
}
