/** Spells out the abbreviations of triples: lists, property lists, reified triples and annotations. */
import { RDF_NS } from '../../terms/vocabulary.js';
import type * as Tree from './tree.js';

type Verb = Tree.TripleNesting['predicate'];
type TripleVisitor = (subject: Tree.Term, verb: Verb, object: Tree.Term) => void;

const NOWHERE = { sourceLocationType: 'autoGenerate' } as const;
const REIFIES: Tree.TermIri = { type: 'term', subType: 'namedNode', value: `${RDF_NS}reifies`, loc: NOWHERE };

export function forEachTriple(triples: Tree.BasicGraphPattern, visit: TripleVisitor): void {
  for (const item of triples) {
    if (item.type === 'triple') expandTriple(item, visit);
    else expandNode(item, visit);
  }
}

function expandTriple(
  { predicate, annotations = [], ...ends }: Tree.TripleNesting,
  visit: TripleVisitor,
): void {
  const subject = expandNode(ends.subject, visit);
  const object = expandNode(ends.object, visit);
  visit(subject, predicate, object);
  let previous: Tree.Term | undefined;
  for (const annotation of annotations) {
    const reifier = 'val' in annotation ? annotation.val : annotation.identifier;
    // A block that follows a reifier has that very node as its identifier.
    if (reifier !== previous) visit(reifier, REIFIES, tripleTerm(subject, predicate, object));
    if (!('val' in annotation)) forEachTriple(annotation.triples, visit);
    previous = reifier;
  }
}

/** Visits the triples inside a node, and returns the term that stands for it. */
function expandNode(node: Tree.GraphNode, visit: TripleVisitor): Tree.Term {
  if (node.type === 'term') return node;
  if (node.subType === 'reifiedTriple') {
    const [{ subject, predicate, object }] = node.triples;
    visit(
      node.identifier,
      REIFIES,
      tripleTerm(expandNode(subject, visit), predicate, expandNode(object, visit)),
    );
  } else {
    forEachTriple(node.triples, visit);
  }
  return node.identifier;
}

/** The grammar allows no path where a triple is reified. */
function tripleTerm(subject: Tree.Term, verb: Verb, object: Tree.Term): Tree.TermTriple {
  const predicate = verb as Tree.TermTriple['predicate'];
  return { type: 'term', subType: 'triple', subject, predicate, object, loc: NOWHERE };
}
