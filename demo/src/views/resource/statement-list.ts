import type { Quad, Term } from '@rdfjs/types';
import { rdf, rdfs } from 'sixfold';
import { resourceUrl } from '../../shell/urls.js';
import { formatTerm } from '../../terms/format-term.js';
import { type Labels, NAMING } from '../../terms/labels.js';
import { button } from '../../ui/controls.js';
import { type Child, fill, h } from '../../ui/dom.js';
import { note } from '../../ui/layout.js';
import { number } from '../../ui/quantities.js';

const FOLDED_LENGTH = 12;
const LEADING: Term[] = [...NAMING, rdfs.comment, rdf.type];

function rankOf(predicate: Term): number {
  const at = LEADING.findIndex((each) => each.equals(predicate));
  return at < 0 ? LEADING.length : at;
}

interface Options {
  /** The end of each statement that is not the page's resource. */
  readonly end: 'subject' | 'object';
  readonly whenEmpty: string;
  itemView(quad: Quad, labels: Labels): Child;
}

/** Statements grouped by their predicates. A long group is folded. */
export class StatementList {
  readonly element = h('div');
  private readonly unfolded = new Set<string>();
  private shown: { quads: Quad[]; labels: Labels } | undefined;

  constructor(private readonly options: Options) {}

  show(quads: Quad[], labels: Labels): void {
    this.shown = { quads, labels };
    this.draw();
  }

  draw(): void {
    if (!this.shown) return;
    const { quads, labels } = this.shown;
    const groups = new Map<string, Quad[]>();
    for (const quad of quads) {
      if (!groups.has(quad.predicate.value)) groups.set(quad.predicate.value, []);
      groups.get(quad.predicate.value)?.push(quad);
    }
    const sorted = [...groups.values()].sort(
      ([{ predicate: a }], [{ predicate: b }]) =>
        rankOf(a) - rankOf(b) || labels.name(a).localeCompare(labels.name(b)),
    );
    fill(
      this.element,
      quads.length === 0
        ? note(this.options.whenEmpty)
        : h(
            'dl',
            { class: `statements by-${this.options.end}` },
            sorted.map((group) => this.groupView(group, labels)),
          ),
    );
  }

  private groupView(quads: Quad[], labels: Labels): HTMLElement {
    const { end, itemView } = this.options;
    const [{ predicate }] = quads;
    const isFolded = quads.length > FOLDED_LENGTH && !this.unfolded.has(predicate.value);
    const items = quads
      .map((quad) => ({ quad, name: labels.name(quad[end]) }))
      .sort((a, b) => a.name.localeCompare(b.name))
      .slice(0, isFolded ? FOLDED_LENGTH : undefined);
    const unfold = (): void => {
      this.unfolded.add(predicate.value);
      this.draw();
    };
    return h(
      'div',
      {},
      h(
        'dt',
        {},
        h(
          'a',
          {
            href: resourceUrl(predicate),
            title: formatTerm(predicate),
            'data-key': `dt ${predicate.value}`,
          },
          labels.name(predicate),
        ),
      ),
      h(
        'dd',
        {},
        items.map(({ quad }) => itemView(quad, labels)),
        isFolded && button(`Show all ${number(quads.length)}`, unfold, { class: 'quiet' }),
      ),
    );
  }
}
