import { iriProblem, isBlankLabel } from '../../terms/grammar.js';
import { flatCopy } from './flat-copy.js';

const MAX_PREFIXES = 256;
const MAX_PREFIX_LENGTH = 1024;

/** Whether Turtle can declare a prefix of this name. */
export function isPrefixName(name: string): boolean {
  return name === '' || (isBlankLabel(name) && !/^[\d_]/.test(name));
}

/** The prefixes that a document declares, as far as Turtle could write them. */
export class DeclaredPrefixes {
  private readonly iris = new Map<string, string>();

  get isEmpty(): boolean {
    return this.iris.size === 0;
  }

  add(name: string, iri: string): void {
    if (this.iris.get(name) === iri || (this.iris.size === MAX_PREFIXES && !this.iris.has(name))) return;
    if (isPrefixName(name) && name.length + iri.length <= MAX_PREFIX_LENGTH && !iriProblem(iri)) {
      this.iris.set(flatCopy(name), flatCopy(iri));
    }
  }

  /** These over the earlier ones, of which the oldest make room. Doing it again changes nothing. */
  over(earlier: Record<string, string>): Record<string, string> {
    const merged = new Map([...Object.entries(earlier), ...this.iris]);
    for (const name of merged.keys()) {
      if (merged.size > MAX_PREFIXES && !this.iris.has(name)) merged.delete(name);
    }
    return Object.fromEntries(merged);
  }
}
