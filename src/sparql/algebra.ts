/** Queries and updates in SPARQL's algebra (section 18), as immutable plain data over encoded terms. */
import type { EncodedTerm } from '../terms/encoded-term.js';

/**
 * A variable: `?` and its name. No encoded term starts so. Variables that translation makes up, for blank nodes, path steps
 * and aggregates, start with `?.`, which no query can write.
 */
export type Variable = `?${string}`;

export type TermOrVariable = EncodedTerm | Variable;

export function isVariable(term: TermOrVariable): term is Variable {
  return term[0] === '?';
}

export function isHidden(variable: Variable): boolean {
  return variable[1] === '.';
}

export type AlgebraTriple = readonly [
  subject: TermOrVariable,
  predicate: TermOrVariable,
  object: TermOrVariable,
];

export type Path =
  | { readonly type: 'link'; readonly iri: EncodedTerm }
  /** One step forwards by any other predicate. */
  | { readonly type: 'negated'; readonly iris: readonly EncodedTerm[] }
  | { readonly type: 'inverse' | 'zeroOrOne' | 'zeroOrMore' | 'oneOrMore'; readonly path: Path }
  | { readonly type: 'sequence' | 'alternative'; readonly paths: readonly Path[] };

export type Expression =
  | { readonly type: 'constant'; readonly term: EncodedTerm }
  | { readonly type: 'variable'; readonly variable: Variable }
  /**
   * `name` is an operator (`||`, `&&`, `!`, `=`, `!=`, `<`, `>`, `<=`, `>=`, `+`, `-`, `*`, `/`, `uplus`, `uminus`,
   * `in`, `notin`), a built-in function's keyword in lower case, or a function's encoded IRI. `||` and `&&` take
   * two arguments or more. A triple term with variables is a call of `triple`.
   */
  | { readonly type: 'call'; readonly name: string; readonly args: readonly Expression[] }
  /** NOT EXISTS is the `!` of this. */
  | { readonly type: 'exists'; readonly pattern: Operation };

export interface Aggregate {
  readonly variable: Variable;
  readonly name: 'count' | 'sum' | 'avg' | 'min' | 'max' | 'sample' | 'group_concat';
  readonly distinct: boolean;
  /** None for `COUNT(*)`. */
  readonly expression?: Expression;
  readonly separator?: string;
}

export interface OrderKey {
  readonly expression: Expression;
  readonly descending: boolean;
}

/** Each kind of operation, without its `type`. */
interface Operations {
  /** One triple pattern. A triple term with variables in it is a hidden variable here, joined with a `tripleTerm`. */
  triple: { terms: AlgebraTriple };
  /** Holds where `term` is the triple term of these parts. A sibling in its join binds `term`. */
  tripleTerm: { term: Variable; parts: AlgebraTriple };
  path: { subject: TermOrVariable; path: Path; object: TermOrVariable };
  /** A search in the text index. `outputs` are the members of its subject, and `args` those of its object. */
  textQuery: { outputs: readonly TermOrVariable[]; args: readonly TermOrVariable[] };
  /** A basic graph pattern is a join of triples. Without inputs it is the one empty solution. */
  join: { inputs: readonly Operation[] };
  union: { inputs: readonly Operation[] };
  leftJoin: { left: Operation; right: Operation; condition?: Expression };
  /** `overlaps` says that both sides had a variable that has since been replaced by its value. */
  minus: { left: Operation; right: Operation; overlaps?: boolean };
  filter: { input: Operation; condition: Expression };
  extend: { input: Operation; variable: Variable; expression: Expression };
  graph: { name: TermOrVariable; input: Operation };
  values: { variables: readonly Variable[]; rows: readonly (readonly (EncodedTerm | undefined)[])[] };
  /**
   * It means `${prologue} SELECT * WHERE { ${pattern} }` at the endpoint. `variables` are those in scope of the
   * pattern, and `certain` those of them that all of its solutions bind.
   */
  service: {
    endpoint: TermOrVariable;
    silent: boolean;
    prologue: string;
    pattern: string;
    variables: readonly Variable[];
    certain: readonly Variable[];
  };
  group: { input: Operation; keys: readonly Variable[]; aggregates: readonly Aggregate[] };
  orderBy: { input: Operation; keys: readonly OrderKey[] };
  project: { input: Operation; variables: readonly Variable[] };
  /** REDUCED may keep every row, and so has no operation. */
  distinct: { input: Operation };
  /** `limit` is Infinity where there is none. */
  slice: { input: Operation; offset: number; limit: number };
}

export type Operation<Type extends keyof Operations = keyof Operations> = {
  [T in Type]: { readonly type: T } & Readonly<Operations[T]>;
}[Type];

/** In a template, a blank node stands for a new node in each solution, and an array for a triple term. */
export type TemplateTerm = TermOrVariable | readonly [TemplateTerm, TemplateTerm, TemplateTerm];

/** Subject, predicate, object and graph. WITH is applied already. */
export type QuadTemplate = readonly [TemplateTerm, TemplateTerm, TemplateTerm, TermOrVariable];

/** FROM and FROM NAMED, or USING and USING NAMED. WITH gives a `default` alone, which leaves all named graphs. */
export interface DatasetClause {
  readonly default: readonly EncodedTerm[];
  readonly named?: readonly EncodedTerm[];
}

export interface Where {
  /** With its solution modifiers. */
  readonly where: Operation;
  readonly dataset?: DatasetClause;
  /** For the function `IRI`. */
  readonly baseIri?: string;
}

export type Query = Where &
  (
    | { readonly form: 'select'; readonly variables: readonly Variable[] }
    | { readonly form: 'ask' }
    | { readonly form: 'construct'; readonly template: readonly QuadTemplate[] }
    | { readonly form: 'describe'; readonly terms: readonly TermOrVariable[] }
  );

/** A graph is its encoded name, or `DEFAULT_GRAPH`. */
export type UpdateStep =
  /** Also INSERT DATA and DELETE DATA, whose `where` is the empty join. */
  | (Where & {
      readonly type: 'modify';
      readonly delete: readonly QuadTemplate[];
      readonly insert: readonly QuadTemplate[];
    })
  | { readonly type: 'load'; readonly source: string; readonly graph: EncodedTerm; readonly silent: boolean }
  /** Also DROP: the store does not record empty graphs. */
  | { readonly type: 'clear'; readonly graphs: 'all' | 'named' | { readonly name: EncodedTerm } }
  | { readonly type: 'create'; readonly graph: EncodedTerm; readonly silent: boolean }
  | {
      readonly type: 'add' | 'copy' | 'move';
      readonly from: EncodedTerm;
      readonly to: EncodedTerm;
      readonly silent: boolean;
    };

export interface Update {
  readonly form: 'update';
  readonly steps: readonly UpdateStep[];
}
