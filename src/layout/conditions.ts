/** Finds the subjects that meet the criteria of `where`. */
import type * as RDF from '@rdfjs/types';
import type { ReadonlyGraph } from '../store/graph.js';
import { describe, excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { and, any, not } from '../matchers/built-in.js';
import { type Matcher, toMatcher } from '../matchers/matcher.js';
import { rdf } from '../terms/objects/vocabulary.js';
import type { Layout } from './definition.js';
import { idOf, isResource, nodeOf } from './identifier.js';
import { isOwnClass } from './triples.js';
import { isRecord } from './validate.js';
import { type Codec, IDENTIFIER } from './values.js';

/** The most objects that are read at once, which keeps the calling thread's work for them short. */
const BATCH_OBJECTS = 1024;

export type Condition =
  | { readonly op: 'is'; readonly subject: Matcher }
  | { readonly op: 'has' | 'lacks'; readonly predicate: RDF.NamedNode; readonly object: Matcher }
  | { readonly op: 'embeds'; readonly predicate: RDF.NamedNode; readonly inner: readonly Condition[] };

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}

export function toConditions(layout: Layout, criteria: unknown, owner = 'where'): Condition[] {
  if (!isRecord(criteria) || isMatcher(criteria))
    throw invalid(`${owner} takes an object of fields and values, not ${describe(criteria)}.`);
  return Object.entries(criteria).map(([name, value]): Condition => {
    const own = `The field ${excerpt(name)} in where`;
    if (name === layout.idName) return { op: 'is', subject: matcherOf(IDENTIFIER, value, own) };
    const property = layout.properties.find((property) => property.name === name);
    if (!property)
      throw invalid(`${own} is not in the layout, which has ${Object.keys(layout.fields).join(', ')}.`);
    const { predicate, embedded, codec } = property;
    if (embedded && value !== null) {
      const inner = toConditions(embedded, value, own);
      // By its identifier alone, an embedded object is one seek away.
      if (inner.length === 1 && inner[0].op === 'is')
        return { op: 'has', predicate, object: inner[0].subject };
      return { op: 'embeds', predicate, inner };
    }
    let object = value === null ? any : matcherOf(codec, value, own);
    if (layout.type && isOwnClass(layout, property, layout.type)) object = and(object, not(layout.type));
    return { op: value === null ? 'lacks' : 'has', predicate, object };
  });
}

function isMatcher(value: unknown): value is Matcher {
  return typeof (value as Matcher | undefined)?.matches === 'function';
}

/** Undefined is refused like any other wrong value: a look-up that found nothing must not match everything. */
function matcherOf(codec: Codec, value: unknown, owner: string): Matcher {
  if (isMatcher(value)) return toMatcher(value);
  const term = codec.write(value);
  if (term) return toMatcher(codec.lexicalForms?.(value) ?? term);
  throw invalid(`${owner} takes ${codec.expected} or a matcher, not ${describe(value)}.`);
}

/** The identifiers of at most `limit` members of a class that meet the conditions, in batches that are not empty. */
export async function* findMembers(
  graph: ReadonlyGraph,
  type: RDF.NamedNode,
  conditions: readonly Condition[],
  limit = Infinity,
): AsyncGenerator<string[], void> {
  const isMember: Condition = { op: 'has', predicate: rdf.type, object: toMatcher(type) };
  const subject = conditions.find((condition) => condition.op === 'is')?.subject;
  const positive = [isMember, ...conditions].filter(
    (condition): condition is typeof isMember => condition.op === 'has',
  );
  const counts =
    positive.length > 1
      ? await Promise.all(positive.map(({ predicate, object }) => graph.count(subject, predicate, object)))
      : [0];
  const rarest = positive[counts.indexOf(Math.min(...counts))];
  const others = [isMember, ...conditions].filter(
    (condition) => condition !== rarest && condition.op !== 'is',
  );

  const candidates = graph.subjects(subject, rarest.predicate, rarest.object);
  let wanted = limit;
  for await (const batch of (others.length > 0 ? candidates : candidates.limit(limit)).batches()) {
    for (let at = 0; at < batch.length; at += BATCH_OBJECTS) {
      const ids = (await narrow(graph, batch.slice(at, at + BATCH_OBJECTS).map(idOf), others)).slice(
        0,
        wanted,
      );
      if (ids.length > 0) yield ids;
      wanted -= ids.length;
      if (wanted === 0) return;
    }
  }
}

async function narrow(
  graph: ReadonlyGraph,
  ids: string[],
  conditions: readonly Condition[],
): Promise<string[]> {
  for (const condition of conditions) {
    if (ids.length === 0) break;
    const found = new Set((await matching(graph, ids, condition)).map(idOf));
    ids = ids.filter((id) => found.has(id) !== (condition.op === 'lacks'));
  }
  return ids;
}

async function matching(
  graph: ReadonlyGraph,
  ids: readonly string[],
  condition: Condition,
): Promise<RDF.Term[]> {
  const nodes = ids.map(nodeOf);
  if (condition.op === 'is') return nodes.filter((node) => condition.subject.matches(node));
  if (condition.op !== 'embeds')
    return graph.subjects(nodes, condition.predicate, condition.object).toArray();
  const links = (await graph.triplesMatching(nodes, condition.predicate).toArray()).filter(({ object }) =>
    isResource(object),
  );
  const targets = [...new Set(links.map(({ object }) => idOf(object)))];
  const met = new Set(await narrow(graph, targets, condition.inner));
  return links.filter(({ object }) => met.has(idOf(object))).map(({ subject }) => subject);
}
