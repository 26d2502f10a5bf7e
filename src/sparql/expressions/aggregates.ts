/** The set functions that need values. COUNT and DISTINCT need only identity, and are the operator's. */
import { SixfoldError } from '../../errors/error.js';
import type { Aggregate } from '../algebra.js';
import { add, divide } from './arithmetic.js';
import { compareValues } from './order.js';
import { checkLength, stringValue } from './text.js';
import { exactValue, integerValue, isExact, isNumeric, type Value } from './value.js';
import { DOUBLE_POWERS } from './xsd/decimal.js';

/** One aggregate of one group. Undefined is an error, and all but SAMPLE give an error once they are given one. */
export interface Accumulator {
  add(value: Value | undefined): void;
  result(): Value | undefined;
  /** Roughly the memory that it holds. */
  readonly bytes: number;
}

const BASE_BYTES = 128;
const ZERO = integerValue(0);

export function createAccumulator({ name, separator = ' ' }: Aggregate): Accumulator {
  switch (name) {
    case 'sum':
      return new Sum();
    case 'avg':
      return new Average();
    case 'min':
      return new Extreme(-1);
    case 'max':
      return new Extreme(1);
    case 'sample':
      return new Sample();
    case 'group_concat':
      return new Concatenation(separator);
    case 'count':
      throw new SixfoldError('INTERNAL', 'COUNT has no accumulator of values.');
  }
}

class Sum implements Accumulator {
  readonly bytes = BASE_BYTES;
  protected count = 0;
  private total: Value | undefined = ZERO;
  /** Short decimals are added apart, as whole units of their last place, for as long as a double holds those exactly. */
  private units = 0;
  private places = -1;

  add(value: Value | undefined): void {
    this.count++;
    if (value && this.addShort(value)) return;
    this.settle();
    this.total = this.total && value && isNumeric(value.type) ? add(this.total, value) : undefined;
  }

  result(): Value | undefined {
    this.settle();
    return this.total;
  }

  private addShort(value: Value): boolean {
    const { places } = value;
    if (places < 0 || !this.total || !isExact(this.total.type)) return false;
    if (places > this.places) {
      this.settle();
      this.places = places;
    }
    const units = Math.round(value.number * DOUBLE_POWERS[this.places]);
    if (Math.abs(units) >= 1e15 || !Number.isSafeInteger(this.units + units)) return false;
    this.units += units;
    return true;
  }

  private settle(): void {
    if (this.places < 0) return;
    this.total = add(this.total!, exactValue({ units: BigInt(this.units), scale: this.places }, 'decimal'));
    this.units = 0;
    this.places = -1;
  }
}

class Average extends Sum {
  override result(): Value | undefined {
    const total = super.result();
    return this.count === 0 ? ZERO : total && divide(total, integerValue(this.count));
  }
}

class Sample implements Accumulator {
  protected kept: Value | undefined;

  get bytes(): number {
    return BASE_BYTES + 2 * (this.kept?.term.length ?? 0);
  }

  add(value: Value | undefined): void {
    this.kept ??= value;
  }

  result(): Value | undefined {
    return this.kept;
  }
}

class Extreme extends Sample {
  private failed = false;

  constructor(private readonly sign: 1 | -1) {
    super();
  }

  override add(value: Value | undefined): void {
    this.failed ||= value === undefined;
    if (this.failed) this.kept = undefined;
    else if (!this.kept || this.sign * compareValues(value, this.kept) > 0) this.kept = value;
  }
}

/** Joins what STR gives for each value. */
class Concatenation implements Accumulator {
  private texts: string[] | undefined = [];
  private length = 0;

  constructor(private readonly separator: string) {}

  get bytes(): number {
    return BASE_BYTES + (this.texts ? 32 * this.texts.length + 2 * this.length : 0);
  }

  add(value: Value | undefined): void {
    if (!value || value.type === 'blank' || value.type === 'triple') this.texts = undefined;
    if (!value || !this.texts) return;
    this.length += value.text.length + (this.texts.length > 0 ? this.separator.length : 0);
    checkLength(this.length);
    this.texts.push(value.text);
  }

  result(): Value | undefined {
    return this.texts && stringValue(this.texts.join(this.separator));
  }
}
