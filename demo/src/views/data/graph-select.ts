import type { Quad_Graph } from '@rdfjs/types';
import { compareTerms, defaultGraph } from 'sixfold';
import type { Visit } from '../../app.js';
import { watch } from '../../data/watch.js';
import { formatTerm, graphName } from '../../terms/format-term.js';
import { parseTerm } from '../../terms/parse-term.js';
import { fill, h } from '../../ui/dom.js';

/** A live list of the store's graphs. With `allLabel`, it starts with a choice of all of them. */
export class GraphSelect {
  readonly element = h('select');
  private graphs: Quad_Graph[] = [];
  private suggested: Quad_Graph = defaultGraph();
  private chosen: string | undefined;

  constructor(
    { store, signal }: Visit,
    private readonly allLabel?: string,
  ) {
    this.element.onchange = () => (this.chosen = this.element.value);
    this.draw();
    watch(store.graphNames(), signal, (graphs) => {
      this.graphs = graphs.filter(({ termType }) => termType !== 'DefaultGraph').sort(compareTerms);
      this.draw();
    });
  }

  /** Undefined stands for all graphs. */
  get value(): Quad_Graph | undefined {
    return (parseTerm(this.element.value) as Quad_Graph | null) ?? undefined;
  }

  /** Selects a graph, unless the user has chosen one. */
  suggest(graph: Quad_Graph): void {
    this.suggested = graph;
    this.draw();
  }

  private draw(): void {
    const wanted = this.chosen ?? (this.allLabel ? '' : formatTerm(this.suggested));
    const option = (value: string, label: string): HTMLElement =>
      h('option', { value, selected: value === wanted }, label);
    fill(
      this.element,
      this.allLabel && option('', this.allLabel),
      [defaultGraph(), ...this.graphs].map((graph) => option(formatTerm(graph), graphName(graph))),
    );
  }
}
