/** Terms as expressions see them. */
import {
  type EncodedTerm,
  encodeString,
  encodeXsd,
  isBlankTerm,
  isIriTerm,
  isLangString,
  isPlainString,
  isTripleTerm,
  isXsdLiteral,
  valueOfTerm,
  valueStart,
  xsdNameOfTerm,
} from '../../terms/encoded-term.js';
import { firstInstantOf } from '../../terms/first-instant.js';
import { numericOfTerm, type NumericType } from '../../terms/numeric.js';
import {
  approximate,
  type Decimal,
  formatDecimal,
  parseDecimal,
  plainNumber,
  SHORT_DIGITS,
  wholeDecimal,
} from './xsd/decimal.js';
import { type Duration, parseDuration } from './xsd/duration.js';
import { type FloatingType, formatFloating } from './xsd/floating.js';
import { instantOfYearless, MOMENT_TYPES, type MomentType } from './xsd/moment.js';

/** `opaque` is a literal whose value is unknown: it is ill-formed, or of a datatype that has no operators. */
export type ValueKind =
  | 'iri'
  | 'blank'
  | 'triple'
  | 'string'
  | 'langString'
  | 'boolean'
  | NumericType
  | MomentType
  | 'duration'
  | 'opaque';

/** A term. A stored one is parsed when its value is first needed, and a computed number is written when its encoded term is. */
export class Value {
  private knownText: string | undefined = undefined;

  /** Takes an encoded term, or a numeric type with its value. */
  constructor(
    private knownTerm: EncodedTerm | undefined,
    private knownType?: ValueKind,
    private knownNumber?: number,
    private exact?: Decimal | Duration,
  ) {}

  get term(): EncodedTerm {
    return (this.knownTerm ??= encodeXsd(canonicalNumber(this), this.knownType!));
  }

  get type(): ValueKind {
    return (this.knownType ??= this.parse());
  }

  /** The IRI, label or lexical form. */
  get text(): string {
    return (this.knownText ??= valueOfTerm(this.term));
  }

  /** The nearest double of a number or of a date's whole milliseconds, and 0 or 1 for a boolean. */
  get number(): number {
    if (this.knownNumber === undefined && isExact(this.type))
      this.knownNumber ??= approximate(this.exact as Decimal);
    return this.knownNumber!;
  }

  /** Only for an integer or a decimal. Throws `LIMIT` if it is too long to calculate with. */
  get decimal(): Decimal {
    this.exact ??= isSafeInteger(this) ? wholeDecimal(this.number) : parseDecimal(this.text);
    return this.exact as Decimal;
  }

  /** How many digits a short, stored decimal has after its point, and otherwise -1. */
  get places(): number {
    const term = this.knownTerm;
    if (this.type !== 'decimal' || term === undefined || term.length > SHORT_DECIMAL_LENGTH) return -1;
    let point = term.length - 1;
    while (point > 0 && term.charCodeAt(point) !== POINT) point--;
    return point === 0 ? 0 : term.length - point - 1;
  }

  /** Only for a duration. */
  get duration(): Duration {
    this.knownType ??= this.parse();
    return this.exact as Duration;
  }

  private parse(): ValueKind {
    const term = this.knownTerm!;
    if (isXsdLiteral(term)) return this.parseXsd(term);
    if (isIriTerm(term)) return 'iri';
    if (isPlainString(term)) return 'string';
    if (isLangString(term)) return 'langString';
    if (isBlankTerm(term)) return 'blank';
    return isTripleTerm(term) ? 'triple' : 'opaque';
  }

  private parseXsd(term: EncodedTerm): ValueKind {
    const name = xsdNameOfTerm(term);
    const isDecimal = name === 'decimal';
    const plain = isDecimal || name === 'integer' ? plainNumber(term, valueStart(term), isDecimal) : NaN;
    if (plain >= 0) return this.withNumber(isDecimal ? 'decimal' : 'integer', plain);
    const numeric = name === 'dateTime' ? undefined : numericOfTerm(term);
    if (numeric) {
      const { type, approximate } = numeric;
      const hasSignedZero = type === 'float' || type === 'double';
      return this.withNumber(type, hasSignedZero ? approximate : approximate + 0);
    }
    switch (name) {
      case 'boolean':
        return this.withNumber('boolean', BOOLEANS.get(this.text));
      case 'dateTime':
      case 'dateTimeStamp':
        return this.withNumber('dateTime', firstInstantOf(term));
      case 'date':
      case 'gYearMonth':
      case 'gYear':
        return this.withNumber(KINDS_OF_MOMENT.get(name)!, firstInstantOf(term));
      case 'gMonthDay':
      case 'gMonth':
      case 'gDay':
      case 'time':
        return this.withNumber(KINDS_OF_MOMENT.get(name)!, instantOfYearless(this.text, name));
      case 'duration':
      case 'yearMonthDuration':
      case 'dayTimeDuration':
        this.exact = parseDuration(this.text, name);
        return this.exact ? 'duration' : 'opaque';
      default:
        return 'opaque';
    }
  }

  private withNumber(type: ValueKind, number: number | undefined): ValueKind {
    this.knownNumber = number;
    return number === undefined ? 'opaque' : type;
  }
}

const POINT = 0x2e;
const SHORT_DECIMAL_LENGTH = encodeXsd('', 'decimal').length + SHORT_DIGITS;

const BOOLEANS = new Map(Object.entries({ false: 0, true: 1, 0: 0, 1: 1 }));

/** Types are compared for every row, and a constant string compares more quickly than one cut from a term. */
const KINDS_OF_MOMENT = new Map<string, MomentType>(MOMENT_TYPES.map((type) => [type, type]));

export function valueOf(term: EncodedTerm): Value {
  return new Value(term);
}

const EMPTY_STRING = encodeString('');
const TRUE = valueOf(encodeXsd('true', 'boolean'));
const FALSE = valueOf(encodeXsd('false', 'boolean'));

export function booleanValue(truth: boolean | undefined): Value | undefined {
  return truth === undefined ? undefined : truth ? TRUE : FALSE;
}

/** Lengths, years and the like come up again and again, and each is written only once. */
const smallIntegers = new Array<Value | undefined>(4096);

/** `integer` must be safe. Adding zero turns -0 into 0. */
export function integerValue(integer: number): Value {
  if (integer > 0 && integer < smallIntegers.length)
    return (smallIntegers[integer] ??= new Value(undefined, 'integer', integer));
  return new Value(undefined, 'integer', integer + 0);
}

export function exactValue(decimal: Decimal, type: 'integer' | 'decimal'): Value {
  return new Value(undefined, type, undefined, decimal);
}

export function floatingValue(number: number, type: FloatingType): Value {
  return new Value(undefined, type, type === 'float' ? Math.fround(number) : number);
}

/** The one lexical form that a number gets when it is computed or cast to a string. */
export function canonicalNumber(value: Value): string {
  const { type } = value;
  if (isFloating(type)) return formatFloating(value.number, type);
  return isSafeInteger(value) ? String(value.number) : formatDecimal(value.decimal);
}

export function isSafeInteger(value: Value): boolean {
  return value.type === 'integer' && Number.isSafeInteger(value.number);
}

export function isExact(type: ValueKind): type is 'integer' | 'decimal' {
  return type === 'integer' || type === 'decimal';
}

export function isFloating(type: ValueKind): type is FloatingType {
  return type === 'double' || type === 'float';
}

export function isNumeric(type: ValueKind): type is NumericType {
  return isExact(type) || isFloating(type);
}

export function isMoment(type: ValueKind): type is MomentType {
  return KINDS_OF_MOMENT.has(type);
}

/** What the specification calls a string literal: one with or without a language tag. */
export function isText(type: ValueKind): type is 'string' | 'langString' {
  return type === 'string' || type === 'langString';
}

export function isLiteral(type: ValueKind): boolean {
  return type !== 'iri' && type !== 'blank' && type !== 'triple';
}

/** The effective boolean value; undefined where there is none. */
export function truthOf(value: Value | undefined): boolean | undefined {
  if (value === TRUE) return true;
  if (value === FALSE) return false;
  if (value === undefined) return undefined;
  const { type } = value;
  if (type === 'string') return value.term !== EMPTY_STRING;
  // A decimal can be too small for a double.
  if (type === 'decimal') return value.number !== 0 || /[1-9]/.test(value.text);
  return type === 'boolean' || isNumeric(type) ? Boolean(value.number) : undefined;
}
