import { SixfoldError } from '../../errors/error.js';
import { asEncodedTerm, type EncodedTerm } from '../../terms/encoded-term.js';
import { iriProblem } from '../../terms/grammar.js';
import type { BlankLabels } from '../input/blank-labels.js';
import { Annotations } from '../nquads/annotations.js';
import { ByteSet } from './byte-set.js';
import { decode, MARGIN } from './window.js';

const MAX_KNOWN = 1024;

const encoder = new TextEncoder();

/**
 * The start of an encoded term, for what a document writes in its place: a language tag, a datatype, a prefix, or the
 * start of a blank node's label.
 */
export class TermStarts {
  private written = new ByteSet();
  private starts: (Uint8Array | undefined)[] = [];
  private namespaces: ReadonlyMap<string, EncodedTerm> | undefined;
  /** What the prefixes meant when they were looked up. */
  private readonly used = new Map<string, EncodedTerm | undefined>();
  private readonly annotations = new Annotations((problem) => {
    throw new SixfoldError('SYNTAX', problem);
  });

  constructor(private readonly labels: BlankLabels) {}

  /** Tells it the prefixes that are in force. */
  use(namespaces: ReadonlyMap<string, EncodedTerm> | undefined): void {
    this.namespaces = namespaces;
    for (const [prefix, iri] of this.used) if (namespaces?.get(prefix) !== iri) return this.forget();
  }

  /** Undefined if what is written is not valid, or its start is too long. */
  of(from: number, to: number): Uint8Array | undefined {
    const known = this.written.find(from, to);
    if (known >= 0) return this.starts[known];
    const written = decode(from, to);
    const start = written && this.resolve(written);
    const encoded = start ? encoder.encode(start) : undefined;
    const usable = encoded && encoded.length <= MARGIN ? encoded : undefined;
    this.written.add(from, to);
    if (this.starts.push(usable) === MAX_KNOWN) this.forget();
    return usable;
  }

  private resolve(written: string): string | undefined {
    if (written.startsWith('_:')) return this.labels.labelled(written.slice(2));
    if (written[0] !== '@' && written[0] !== '^') return this.expand(written);
    try {
      if (written[0] === '@') return this.annotations.language(written, 0);
      const iri = written[2] === '<' ? written.slice(2, -1) : this.expand(written.slice(2));
      return iri && !iriProblem(iri.slice(1)) ? this.annotations.datatype(asEncodedTerm(iri), 0) : undefined;
    } catch {
      return undefined;
    }
  }

  private expand(name: string): string | undefined {
    const colon = name.indexOf(':');
    const namespace = this.namespaces?.get(name.slice(0, colon));
    this.used.set(name.slice(0, colon), namespace);
    return namespace && namespace + name.slice(colon + 1);
  }

  private forget(): void {
    this.written = new ByteSet();
    this.starts = [];
    this.used.clear();
  }
}
