/** Pending edits as SPARQL Update and as N3 Patch. Every term is written as N-Triples has it, so text stays text. */
import {
  DEFAULT_GRAPH,
  type EncodedTerm,
  encodeXsd,
  isPlainString,
  isTripleTerm,
  partsOfTriple,
} from '../../terms/encoded-term.js';
import { termText } from '../../terms/term-text.js';
import { XSD_NS } from '../../terms/namespaces.js';
import { groupBy } from '../../terms/group-by.js';
import { blankNodesIn, hasBlankNode, type EncodedTriple, type TripleEdits } from './triples.js';

/** Servers limit the size of a request, Virtuoso to a few thousand triples. */
const TRIPLES_PER_REQUEST = 500;
/** So many edited blank nodes of one structure are required to differ from each other. */
const MAX_DISTINCT_NODES = 16;

type TextOf = (term: EncodedTerm) => string;

const tripleText = (triple: EncodedTriple, textOf: TextOf = termText): string =>
  `${triple.map((term) => textOf(term)).join(' ')} .\n`;

const inGraph = (text: string, graph: EncodedTerm): string =>
  graph ? `{ GRAPH ${termText(graph)} {\n${text}} }` : `{\n${text}}`;

const block = (triples: readonly EncodedTriple[], graph: EncodedTerm, textOf?: TextOf): string =>
  inGraph(triples.map((triple) => tripleText(triple, textOf)).join(''), graph);

const NOT_A_NUMBER = [encodeXsd('NaN', 'double'), encodeXsd('NaN', 'float')];

/** As an object list. To Virtuoso, as to RDF 1.0, a string with its datatype is another term than one without. */
const bothStringForms = (term: EncodedTerm): string =>
  `${termText(term)}, ${termText(term)}^^<${XSD_NS}string>`;

const deletionText = (term: EncodedTerm, textOf: TextOf = termText): string =>
  isPlainString(term) ? bothStringForms(term) : textOf(term);

/** By value, because Virtuoso's sameTerm is false for many a literal and itself. */
function isEqual(variable: string, term: EncodedTerm, textOf: TextOf): string {
  if (isPlainString(term)) return `${variable} IN (${bothStringForms(term)})`;
  return NOT_A_NUMBER.includes(term) ? `STR(${variable}) IN ("NaN", "nan")` : `${variable} = ${textOf(term)}`;
}

/** Precondition: the edits have no blank node. */
export function dataUpdate(
  { added, removed }: TripleEdits,
  graph: EncodedTerm,
  removedText?: TextOf,
): string {
  const deletion = removed.length > 0 ? [`DELETE DATA ${block(removed, graph, removedText)}`] : [];
  const insertion = added.length > 0 ? [`INSERT DATA ${block(added, graph)}`] : [];
  return [...deletion, ...insertion].join(' ;\n');
}

/** Precondition: the edits have neither blank nodes nor triple terms. */
export function n3Patch({ added, removed }: TripleEdits): string {
  const deletes = removed.length > 0 ? ` ;\nsolid:deletes ${block(removed, DEFAULT_GRAPH)}` : '';
  const inserts = added.length > 0 ? ` ;\nsolid:inserts ${block(added, DEFAULT_GRAPH)}` : '';
  return `@prefix solid: <http://www.w3.org/ns/solid/terms#> .\n_:patch a solid:InsertDeletePatch${deletes}${inserts} .\n`;
}

/** Triples that blank nodes connect: those that the server has, and the edits. */
interface Structure {
  readonly base: EncodedTriple[];
  readonly added: EncodedTriple[];
  readonly removed: EncodedTriple[];
}

/**
 * The requests that make the edits on an endpoint. `blankBase` is the base's triples with blank nodes. The requests
 * are `isCertain` unless one has to find blank nodes on the server, and does nothing if they have changed.
 */
export function endpointUpdates(
  edits: TripleEdits,
  blankBase: readonly EncodedTriple[],
  graph: EncodedTerm,
): { bodies: string[]; isCertain: boolean } {
  const structures = structuresOf(edits, blankBase).filter(
    (structure) => structure.added.length + structure.removed.length > 0,
  );
  const bodies = portionsOf(edits).map((portion) => dataUpdate(portion, graph, deletionText));

  const fresh: EncodedTriple[] = [];
  const flush = (): unknown =>
    fresh.length > 0 && bodies.push(`INSERT ${block(fresh.splice(0), graph)} WHERE { BIND(1 AS ?once) }`);
  for (const structure of structures) {
    if (structure.base.length > 0) bodies.push(structureUpdate(structure, graph));
    else for (const triple of structure.added) fresh.push(triple);
    if (fresh.length >= TRIPLES_PER_REQUEST) flush();
  }
  flush();
  return { bodies, isCertain: structures.every(({ base }) => base.length === 0) };
}

/**
 * The edits without blank nodes, a request's worth at a time. Those of one subject and predicate stay together where
 * they fit, so that no reader sees a value missing. Removals go first among them: a server that stores values would
 * take a later removal of `1` for one of the `01` that replaces it.
 */
function portionsOf(edits: TripleEdits): TripleEdits[] {
  const ground = (['removed', 'added'] as const).flatMap((side) =>
    edits[side].filter((triple) => !hasBlankNode(triple)).map((triple) => [side, triple] as const),
  );
  const groups = groupBy(ground, ([, [subject, predicate]]) => [`${subject} ${predicate}`]);
  const portions: Record<keyof TripleEdits, EncodedTriple[]>[] = [];
  let room = 0;
  for (const group of groups.values()) {
    if (group.length > room) room = 0;
    for (const [side, triple] of group) {
      if (room === 0) {
        portions.push({ added: [], removed: [] });
        room = TRIPLES_PER_REQUEST;
      }
      portions.at(-1)![side].push(triple);
      room--;
    }
  }
  return portions;
}

const nodesOf = (triple: EncodedTriple): EncodedTerm[] => triple.flatMap(blankNodesIn);

function structuresOf({ added, removed }: TripleEdits, base: readonly EncodedTriple[]): Structure[] {
  const parents = new Map<EncodedTerm, EncodedTerm>();
  const rootOf = (node: EncodedTerm): EncodedTerm => {
    let root = node;
    while (parents.has(root)) root = parents.get(root)!;
    for (let next; node !== root; node = next) {
      next = parents.get(node)!;
      parents.set(node, root);
    }
    return root;
  };
  for (const triple of [...base, ...added]) {
    const [first, ...others] = nodesOf(triple);
    for (const other of others)
      if (rootOf(other) !== rootOf(first)) parents.set(rootOf(other), rootOf(first));
  }
  const structures = new Map<EncodedTerm, Structure>();
  for (const [side, triples] of [
    ['base', base],
    ['added', added],
    ['removed', removed],
  ] as const) {
    for (const triple of triples.filter(hasBlankNode)) {
      const root = rootOf(nodesOf(triple)[0]);
      if (!structures.has(root)) structures.set(root, { base: [], added: [], removed: [] });
      structures.get(root)![side].push(triple);
    }
  }
  return [...structures.values()];
}

/** A server's blank nodes have no names to go by, so the update finds them by all that is known of them. */
function structureUpdate({ base, added, removed }: Structure, graph: EncodedTerm): string {
  const variables = new Map([...new Set(base.flatMap(nodesOf))].map((node, at) => [node, `?b${at}`]));
  const textOf: TextOf = (term) =>
    isTripleTerm(term)
      ? `<<( ${partsOfTriple(term).map(textOf).join(' ')} )>>`
      : (variables.get(term) ?? termText(term));
  const edited = [...new Set([...added, ...removed].flatMap(nodesOf))].filter((node) => variables.has(node));

  const conditions = [...variables.values()].map((variable) => `FILTER(isBlank(${variable}))`);
  const patterns = base.map(([s, p, o], at) => {
    if (!isPlainString(o)) return tripleText([s, p, o], textOf);
    conditions.push(`FILTER(${isEqual(`?text${at}`, o, textOf)})`);
    return `${textOf(s)} ${textOf(p)} ?text${at} .\n`;
  });
  for (const [at, node] of edited.entries()) {
    // Without this, a node that has all of these triples and more would do too.
    const known = base
      .filter(([subject]) => subject === node)
      .map(([, p, o]) => `(?p = ${textOf(p)} && COALESCE(${isEqual('?o', o, textOf)}, false))`);
    const triple = `${textOf(node)} ?p ?o`;
    const others = known.length > 0 ? ` FILTER(!(${known.join(' || ')}))` : '';
    conditions.push(
      `FILTER NOT EXISTS { ${graph ? `GRAPH ${termText(graph)} { ${triple} }` : triple}${others} }`,
    );
    if (edited.length <= MAX_DISTINCT_NODES)
      for (const other of edited.slice(0, at)) conditions.push(`FILTER(${textOf(node)} != ${textOf(other)})`);
  }

  const deletion =
    removed.length > 0 ? `DELETE ${block(removed, graph, (term) => deletionText(term, textOf))}\n` : '';
  const insertion = added.length > 0 ? `INSERT ${block(added, graph, textOf)}\n` : '';
  const where = `${inGraph(patterns.join(''), graph).slice(0, -1)}\n${conditions.join('\n')} }`;
  return `${deletion}${insertion}WHERE { { SELECT ${[...variables.values()].join(' ')} WHERE ${where} LIMIT 1 } }`;
}
