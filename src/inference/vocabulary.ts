/** The terms that the rules give a meaning to. */
import { lookUp, NO_ID, type Tables, withUnstoredIris } from '../storage/index.js';
import { encodeIri } from '../terms/encoded-term.js';
import { RDF_NS, RDFS_NS } from '../terms/namespaces.js';

const OWL_NS = 'http://www.w3.org/2002/07/owl#';

const NAMESPACES = {
  type: RDF_NS,
  subClassOf: RDFS_NS,
  subPropertyOf: RDFS_NS,
  domain: RDFS_NS,
  range: RDFS_NS,
  equivalentClass: OWL_NS,
  equivalentProperty: OWL_NS,
  inverseOf: OWL_NS,
  SymmetricProperty: OWL_NS,
  TransitiveProperty: OWL_NS,
};

type Name = keyof typeof NAMESPACES;

/** The id of each term, or `NO_ID`. */
export type Vocabulary = Readonly<Record<Name, number>>;

const NAMES = Object.keys(NAMESPACES) as Name[];

/** The predicates that can be entailed though no stored quad has them, with the axioms that do so. */
const ENTAILED_BY: Partial<Record<Name, Name[]>> = {
  type: ['domain', 'range'],
  subClassOf: ['equivalentClass'],
  subPropertyOf: ['equivalentProperty'],
};

const termOf = (name: Name) => encodeIri(NAMESPACES[name] + name);

export const VOCABULARY_TERMS = NAMES.map(termOf);

/** Also gives the tables with a dictionary that has every predicate that may be entailed. */
export async function readVocabulary(stored: Tables): Promise<{ tables: Tables; vocabulary: Vocabulary }> {
  const read = async (tables: Tables): Promise<Vocabulary> => {
    const ids = await lookUp(tables, VOCABULARY_TERMS);
    return Object.fromEntries(NAMES.map((name, at) => [name, ids[at]])) as Vocabulary;
  };
  const vocabulary = await read(stored);
  const has = (name: Name): boolean => vocabulary[name] !== NO_ID;
  const missing = NAMES.filter((name) => !has(name) && ENTAILED_BY[name]?.some(has));
  if (missing.length === 0) return { tables: stored, vocabulary };
  const tables = await withUnstoredIris(stored, missing.map(termOf));
  return { tables, vocabulary: await read(tables) };
}
