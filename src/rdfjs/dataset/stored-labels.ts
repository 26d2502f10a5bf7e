import type * as RDF from '@rdfjs/types';
import { blankNode } from '../../terms/objects/factory.js';
import { isScopedLabel } from '../../terms/random-label.js';

/**
 * The labels under which a dataset's blank nodes are stored. Other factories count from `b0` at every page load, so a
 * label is kept only if the dataset was made with it, or if Sixfold made it. Any other gets a fresh one, once.
 */
export class StoredLabels {
  private readonly nodes = new Map<string, RDF.BlankNode>();

  /** Notes the blank nodes of a quad that the dataset is made with. */
  keep({ subject, object, graph }: RDF.BaseQuad): void {
    for (const term of [subject, object, graph]) {
      if (term?.termType === 'Quad') this.keep(term);
      else if (term?.termType === 'BlankNode' && !isScopedLabel(term.value))
        this.nodes.set(term.value, blankNode(term.value));
    }
  }

  readonly nodeFor = (label: string): RDF.BlankNode => {
    if (isScopedLabel(label)) return blankNode(label);
    let node = this.nodes.get(label);
    if (!node) this.nodes.set(label, (node = blankNode()));
    return node;
  };
}
