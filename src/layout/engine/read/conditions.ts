/** Decides which loaded nodes meet the criteria of `where`. */
import { compileFilter, type TermTest } from '../../../matchers/filter.js';
import {
  type EncodedTerm,
  encodeString,
  isLangString,
  isResourceTerm,
  valueOfTerm,
} from '../../../terms/encoded-term.js';
import type { Condition, Property, Shape, Test } from '../../protocol.js';
import { Assembler } from './assemble.js';
import type { Graphs } from '../graphs.js';
import type { Node } from '../nodes.js';

export class Conditions {
  private readonly filters = new Map<Test, TermTest>();
  /** What the app's matchers have said. Undefined for a term that they have yet to be asked about. */
  private readonly verdicts = new Map<number, Map<EncodedTerm, boolean | undefined>>();

  constructor(
    private readonly graphs: Graphs,
    private readonly conditions: readonly Condition[],
  ) {}

  async filter(nodes: readonly Node[]): Promise<readonly Node[]> {
    if (this.conditions.length === 0) return nodes;
    const { shape, matching } = this.graphs;
    const assembler = new Assembler(this.graphs);
    const select = () => nodes.filter((node) => this.meets(assembler, node, shape, this.conditions));
    // A term passes until the app has been asked, so the first round finds every term that matters.
    const passed = select();
    if (this.verdicts.size === 0) return passed;
    for (const [asked, verdicts] of this.verdicts) {
      const terms = [...verdicts.keys()];
      (await matching.ask(asked, terms)).forEach((verdict, at) => verdicts.set(terms[at], verdict));
    }
    const confirmed = select();
    this.verdicts.clear();
    return confirmed;
  }

  private meets(assembler: Assembler, node: Node, shape: Shape, conditions: readonly Condition[]): boolean {
    return conditions.every((condition) => {
      if (condition.op === 'is') return this.passes(condition.test, node.term);
      const property = shape.properties[condition.property];
      const values = this.valuesOf(assembler, node, shape, property);
      if (condition.op === 'lacks') return values.length === 0;
      const passing = values.filter((value) =>
        condition.op === 'has'
          ? this.passes(condition.test, property.content === 'text' ? withoutTag(value.term) : value.term)
          : isResourceTerm(value.term) && this.meets(assembler, value, property.embedded!, condition.inner),
      );
      return passing.length > 0;
    });
  }

  /** What the field reads as. Without `lenient`, data that does not fit counts too, so that a read meets it and fails. */
  private valuesOf(assembler: Assembler, node: Node, shape: Shape, property: Property): readonly Node[] {
    const isAsStored = !this.graphs.home.lenient && property.kind !== 'list';
    const stored = isAsStored ? assembler.stored(node, shape, property) : [];
    if (stored.length > 0 && property.content !== 'text') return stored;
    assembler.misfits = [];
    const values = assembler.values(node, shape, property).map((value) => value.node);
    return stored.length > 0 && assembler.misfits.length > 0 ? stored : values;
  }

  private passes(test: Test, term: EncodedTerm): boolean {
    if (!this.filters.has(test)) this.filters.set(test, compileFilter(test.filter));
    if (!this.filters.get(test)!(term)) return false;
    if (test.asked === undefined) return true;
    const verdicts = this.verdicts.get(test.asked) ?? new Map<EncodedTerm, boolean | undefined>();
    if (!verdicts.has(term)) this.verdicts.set(test.asked, verdicts.set(term, undefined));
    return verdicts.get(term) ?? true;
  }
}

function withoutTag(term: EncodedTerm): EncodedTerm {
  return isLangString(term) ? encodeString(valueOfTerm(term)) : term;
}
