/** Pending edits as SPARQL Update and as N3 Patch. Every term is written as N-Triples has it, so text stays text. */
import { termText } from '../formats/nquads/term-text.js';
import { type Code, partsOfTriple } from '../terms/code.js';
import { blankNodesIn, hasBlankNode, type Triple, type TripleEdits } from './triples.js';

/** Servers limit the size of a request, Virtuoso to a few thousand triples. */
const TRIPLES_PER_REQUEST = 500;
/** So many edited blank nodes of one structure are required to differ from each other. */
const MAX_DISTINCT_NODES = 16;

type TextOf = (code: Code) => string;

const tripleText = (triple: Triple, textOf: TextOf = termText): string =>
  `${triple.map((code) => textOf(code)).join(' ')} .\n`;

function block(triples: readonly Triple[], graph: Code, textOf?: TextOf): string {
  const text = triples.map((triple) => tripleText(triple, textOf)).join('');
  return graph ? `{ GRAPH ${termText(graph)} {\n${text}} }` : `{\n${text}}`;
}

/** Precondition: the edits have no blank node. */
export function dataUpdate({ added, removed }: TripleEdits, graph: Code): string {
  const deletion = removed.length > 0 ? [`DELETE DATA ${block(removed, graph)}`] : [];
  const insertion = added.length > 0 ? [`INSERT DATA ${block(added, graph)}`] : [];
  return [...deletion, ...insertion].join(' ;\n');
}

/** Precondition: the edits have neither blank nodes nor triple terms. */
export function n3Patch({ added, removed }: TripleEdits): string {
  const deletes = removed.length > 0 ? ` ;\nsolid:deletes ${block(removed, '')}` : '';
  const inserts = added.length > 0 ? ` ;\nsolid:inserts ${block(added, '')}` : '';
  return `@prefix solid: <http://www.w3.org/ns/solid/terms#> .\n_:patch a solid:InsertDeletePatch${deletes}${inserts} .\n`;
}

/** Triples that blank nodes connect: those that the server has, and the edits. */
interface Structure {
  readonly base: Triple[];
  readonly added: Triple[];
  readonly removed: Triple[];
}

/**
 * The requests that make the edits on an endpoint. `blankBase` is the base's triples with blank nodes. The requests
 * are `isCertain` unless one has to find blank nodes on the server, and does nothing if they have changed.
 */
export function endpointUpdates(
  edits: TripleEdits,
  blankBase: readonly Triple[],
  graph: Code,
): { bodies: string[]; isCertain: boolean } {
  const [added, removed] = [edits.added, edits.removed].map((triples) =>
    triples.filter((triple) => !hasBlankNode(triple)),
  );
  const structures = structuresOf(edits, blankBase).filter(
    (structure) => structure.added.length + structure.removed.length > 0,
  );
  const bodies: string[] = [];
  // Insertions go first, so that whoever reads between two requests sees too much rather than too little.
  for (let from = 0; from < added.length + removed.length; from += TRIPLES_PER_REQUEST) {
    const to = from + TRIPLES_PER_REQUEST;
    const some = {
      added: added.slice(from, to),
      removed: removed.slice(Math.max(0, from - added.length), Math.max(0, to - added.length)),
    };
    bodies.push(dataUpdate(some, graph));
  }

  const fresh: Triple[] = [];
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

const nodesOf = (triple: Triple): Code[] => triple.flatMap(blankNodesIn);

function structuresOf({ added, removed }: TripleEdits, base: readonly Triple[]): Structure[] {
  const parents = new Map<Code, Code>();
  const rootOf = (node: Code): Code => {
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
  const structures = new Map<Code, Structure>();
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
function structureUpdate({ base, added, removed }: Structure, graph: Code): string {
  const variables = new Map([...new Set(base.flatMap(nodesOf))].map((node, at) => [node, `?b${at}`]));
  const textOf: TextOf = (code) =>
    code[0] === '('
      ? `<<( ${partsOfTriple(code).map(textOf).join(' ')} )>>`
      : (variables.get(code) ?? termText(code));
  const edited = [...new Set([...added, ...removed].flatMap(nodesOf))].filter((node) => variables.has(node));

  const conditions = [...variables.values()].map((variable) => `FILTER(isBlank(${variable}))`);
  for (const [at, node] of edited.entries()) {
    // Without this, a node that has all of these triples and more would do too.
    const known = base
      .filter(([subject]) => subject === node)
      .map(([, p, o]) => `(?p = ${textOf(p)} && sameTerm(?o, ${textOf(o)}))`);
    const triple = `${textOf(node)} ?p ?o`;
    const others = known.length > 0 ? ` FILTER(!(${known.join(' || ')}))` : '';
    conditions.push(
      `FILTER NOT EXISTS { ${graph ? `GRAPH ${termText(graph)} { ${triple} }` : triple}${others} }`,
    );
    if (edited.length <= MAX_DISTINCT_NODES)
      for (const other of edited.slice(0, at)) conditions.push(`FILTER(${textOf(node)} != ${textOf(other)})`);
  }

  const deletion = removed.length > 0 ? `DELETE ${block(removed, graph, textOf)}\n` : '';
  const insertion = added.length > 0 ? `INSERT ${block(added, graph, textOf)}\n` : '';
  const where = `${block(base, graph, textOf).slice(0, -1)}\n${conditions.join('\n')} }`;
  return `${deletion}${insertion}WHERE { { SELECT ${[...variables.values()].join(' ')} WHERE ${where} LIMIT 1 } }`;
}
