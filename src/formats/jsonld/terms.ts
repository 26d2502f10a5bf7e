import canonicalize from 'canonicalize';
import { excerpt } from '../../errors/describe.js';
import { hasCode } from '../../errors/error.js';
import type { Direction, EncodedTerm } from '../../terms/encoded-term.js';
import { hasLoneSurrogate, hasScheme, iriProblem } from '../../terms/grammar.js';
import { RDF_NS, XSD_NS } from '../../terms/namespaces.js';
import { DROPPED, QuadSink, type TermFaults } from '../input/quad-sink.js';
import { errorAt, LOSSY_ADVICE, type ReadContext } from '../input/reader.js';
import { type ActiveContext, invalidJsonLd, show, type TermDefinition } from './active-context.js';
import { isScalar, type Json, JsonArray, type Scalar, toPlain } from './json.js';
import { numberLiteral } from './numbers.js';
import type { Shape } from './shapes.js';

const NULL_BASE =
  'is relative, and a context sets "@base" to null, which turns baseIri off. To load the file whole, end its @context ' +
  'with { "@base": … } and an IRI, or pass a remote context without that entry in the contexts option';

/** The terms that JSON-LD's identifiers and values stand for. One that is not valid is `DROPPED`. */
export class JsonLdTerms implements TermFaults {
  line = 1;
  readonly sink: QuadSink;

  constructor(private readonly reading: ReadContext) {
    this.sink = new QuadSink(reading, this);
  }

  dropTerm(error: Error, isIllFormed: boolean): void {
    if (!isIllFormed || !hasCode(error, 'SYNTAX')) return this.reading.invalid.skip(error);
    this.lose(error.message.replace(/^.*?: |\.$/g, ''));
  }

  /** For what the specification drops in silence. */
  lose(problem: string): EncodedTerm {
    if (!this.reading.lossy)
      this.reading.invalid.skip(errorAt('SYNTAX', `${problem}. ${LOSSY_ADVICE}`, this.line));
    return DROPPED;
  }

  /** For what the specification calls an error. */
  refuse(code: string, problem: string, line = this.line): EncodedTerm {
    this.reading.invalid.skip(invalidJsonLd(code, problem, line));
    return DROPPED;
  }

  /** The node that an `@id` or a `@type` names. */
  resource(context: ActiveContext, written: Json, role: 'id' | 'type'): EncodedTerm {
    if (typeof written !== 'string')
      return this.refuse(
        role === 'id' ? 'invalid @id value' : 'invalid type value',
        `@${role} is ${show(written)}`,
      );
    const iri = role === 'id' ? context.expand(written, role) : expandType(context, written);
    if (iri === null)
      return this.lose(`${excerpt(written)} looks like a keyword, or is a term that maps to null`);
    if (iri.startsWith('_:')) return this.sink.blank(iri.slice(2));
    return this.sink.iri(iri, context.base === null ? NULL_BASE : undefined);
  }

  predicate(iri: string): EncodedTerm {
    if (!iri.startsWith('_:')) return this.sink.iri(iri);
    return this.lose(`The property ${excerpt(iri)} is a blank node, which RDF does not allow`);
  }

  /** A value that stands alone, by the definition of its key (JSON-LD 1.1 API, section 5.3). */
  scalar(context: ActiveContext, definition: TermDefinition | undefined, value: Scalar): EncodedTerm {
    const type = definition?.type;
    if (typeof value === 'string') {
      if (type === '@id' || type === '@vocab')
        return this.resource(context, value, type === '@id' ? 'id' : 'type');
      if (type === undefined || type === '@none')
        return this.sink.string(
          value,
          definition?.language ?? context.language,
          directionOf(context, definition),
        );
    }
    return this.typed(value, type?.[0] === '@' ? undefined : type);
  }

  json(value: Json): EncodedTerm {
    let text: string;
    try {
      text = canonicalize(toPlain(value))!;
    } catch {
      return this.refuse('invalid JSON literal', 'It holds a number that is too large');
    }
    const { undecoded } = this.reading.invalid;
    if (!undecoded || !/(?<!\\)(?:\\\\)*\\udfff/.test(text)) return this.sink.typed(text, `${RDF_NS}JSON`);
    this.dropTerm(errorAt('SYNTAX', undecoded, this.line), false);
    return DROPPED;
  }

  /** An object with `@value`. Undefined if that is null. */
  value(shape: Shape): EncodedTerm | undefined {
    const { language, direction, types } = shape;
    const { value, line } = shape.value!;
    const [type] = types;
    this.line = line;
    if (
      !shape.hasOnly(shape.value, shape.index, language, direction, type) ||
      (type && (language || direction))
    ) {
      const problem = 'A @value may only have a @type, or else a @language and a @direction';
      return this.refuse('invalid value object', problem, shape.line);
    }
    const written =
      type?.value instanceof JsonArray && type.value.length === 1 ? type.value.item(0) : type?.value;
    const datatype = typeof written === 'string' ? expandType(shape.typeContext, written) : undefined;
    if (datatype === '@json') return this.json(value);
    if (value !== null && !isScalar(value))
      return this.refuse('invalid value object value', `@value is ${show(value)}`);
    if (language && typeof language.value !== 'string')
      return this.refuse(
        'invalid language-tagged string',
        `@language is ${show(language.value)}`,
        language.line,
      );
    if (direction && direction.value !== 'ltr' && direction.value !== 'rtl')
      return this.refuse('invalid base direction', `@direction is ${show(direction.value)}`, direction.line);
    if (value === null) return undefined;
    if (type) {
      const problem = typeof datatype === 'string' ? datatypeProblem(datatype) : 'is no IRI';
      if (problem)
        return this.refuse('invalid typed value', `The @type ${show(written)} ${problem}`, type.line);
      return this.typed(value, datatype!);
    }
    if (typeof value !== 'string')
      return language
        ? this.refuse('invalid language-tagged value', `${show(value)} is no string`)
        : this.typed(value);
    if (language && !hasLoneSurrogate(value)) this.line = language.line;
    return this.sink.string(value, language?.value as string, direction?.value as Direction);
  }

  private typed(value: Scalar, datatype?: string): EncodedTerm {
    const { sink } = this;
    if (typeof value === 'string') return sink.typed(value, datatype!);
    if (typeof value === 'boolean') return sink.typed(String(value), datatype ?? `${XSD_NS}boolean`);
    if (value === Infinity || value === -Infinity)
      return this.refuse('invalid value object value', 'A number is too large');
    return sink.typed(...numberLiteral(value, datatype));
  }
}

export function directionOf(
  context: ActiveContext,
  definition: TermDefinition | undefined,
): Direction | undefined {
  return definition?.direction ?? context.direction;
}

/** Types repeat as keys do, so they share that cache unless the base may matter. */
function expandType(context: ActiveContext, written: string): string | null {
  const { iri } = context.key(written);
  return iri === written ? context.expand(written, 'type') : iri;
}

function datatypeProblem(iri: string): string | undefined {
  return hasScheme(iri) || iri.startsWith('_:')
    ? iriProblem(iri)
    : 'is relative. Set @vocab, or pass the baseIri option';
}
