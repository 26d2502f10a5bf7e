import { excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';

/** Where in an object a value is: the nearest object around it that has an identifier, and the fields from there. */
export class Place {
  constructor(
    private readonly subject?: string,
    private readonly field?: string,
  ) {}

  at(name: string): Place {
    return new Place(this.subject, this.field === undefined ? name : `${this.field}.${name}`);
  }

  /** `problem` ends a sentence about the field. */
  describe(problem: string): string {
    const { subject, field } = this;
    const object = subject === undefined ? 'the object' : `<${subject}>`;
    const what = field === undefined ? 'The object' : `The field ${excerpt(field)} of ${object}`;
    return `${what} ${problem}.`;
  }

  misfit(problem: string): SixfoldError {
    return new SixfoldError('LAYOUT', this.describe(problem), { subject: this.subject, field: this.field });
  }
}
