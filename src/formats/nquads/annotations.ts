import { excerpt } from '../../errors/describe.js';
import {
  type Annotation,
  annotationOfTerm,
  DIR_LANG_STRING,
  type EncodedTerm,
  encodeLangString,
  encodeTyped,
  LANG_STRING,
  valueOfTerm,
} from '../../terms/encoded-term.js';
import { isLanguageTag } from '../../terms/grammar.js';
import { flatCopy } from '../input/flat-copy.js';

const MAX_CACHED = 1024;

/** What follows a string in N-Quads and Turtle. A document has few of these, so each is checked once. */
export class Annotations {
  private readonly known = new Map<string, Annotation>();

  /** `at` is passed on from the call, for the error's column. */
  constructor(private readonly fail: (problem: string, at: number) => never) {}

  /** By the `@tag` or the encoded datatype that has been checked before. */
  find(written: string): Annotation | undefined {
    return this.known.get(written);
  }

  language(written: string, at: number): Annotation {
    const known = this.find(written);
    if (known !== undefined) return known;
    const direction = written.endsWith('--ltr') ? 'ltr' : written.endsWith('--rtl') ? 'rtl' : '';
    const tag = written.slice(1, direction ? -'--ltr'.length : undefined);
    if (!isLanguageTag(tag))
      this.fail(`${excerpt(written)} is not a language tag, with or without --ltr or --rtl`, at);
    return this.remember(written, encodeLangString('', tag, direction));
  }

  datatype(iri: EncodedTerm, at: number): Annotation {
    const known = this.find(iri);
    if (known !== undefined) return known;
    const datatype = valueOfTerm(iri);
    if (datatype === LANG_STRING || datatype === DIR_LANG_STRING)
      this.fail(`A literal of type ${excerpt(datatype)} needs a language tag instead`, at);
    return this.remember(iri, encodeTyped('', datatype));
  }

  private remember(written: string, literal: EncodedTerm): Annotation {
    const annotation = flatCopy(annotationOfTerm(literal));
    if (this.known.size === MAX_CACHED) this.known.clear();
    this.known.set(flatCopy(written), annotation);
    return annotation;
  }
}
