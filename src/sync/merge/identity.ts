/**
 * Tells an edited blank node from another that took its place. Nothing but its values can: a checklist item whose text
 * is new is a new item, while one that was ticked is the same.
 */
import {
  type EncodedTerm,
  isIriTerm,
  isLangString,
  isPlainString,
  xsdNameOfTerm,
} from '../../terms/encoded-term.js';
import { groupBy } from '../../terms/group-by.js';
import { RDF_TYPE } from '../../terms/rdf-terms.js';
import { blankNodesIn } from '../replica/triples.js';
import { canonicalValue } from './lexical-forms.js';
import { isSameSet, type Resources, termsOf } from './resources.js';

const MAX_DEPTH = 3;
const MAX_TRAITS = 256;

/** What a value says about which node has it. The lowest that a node has names the node. */
export enum Strength {
  OwnText,
  InnerText,
  Iri,
  OtherValue,
  /** A class or a boolean. */
  None,
}

/** A value of a node, or of a blank node below it. */
interface Trait {
  readonly subject: EncodedTerm;
  readonly predicate: EncodedTerm;
  readonly value: EncodedTerm;
  /** The predicates that lead to it. */
  readonly path: string;
  /** The same for the same path and value. */
  readonly key: string;
  readonly strength: Strength;
}

function strengthOf(predicate: EncodedTerm, value: EncodedTerm, depth: number): Strength {
  if (isPlainString(value) || isLangString(value)) return depth === 0 ? Strength.OwnText : Strength.InnerText;
  if (predicate === RDF_TYPE || xsdNameOfTerm(value) === 'boolean') return Strength.None;
  return isIriTerm(value) ? Strength.Iri : Strength.OtherValue;
}

export function traitsOf(resources: Resources, node: EncodedTerm): Trait[] {
  const traits: Trait[] = [];
  const reached = new Map([[node, { above: '', depth: 0 }]]);
  for (const [subject, { above, depth }] of reached) {
    if (traits.length >= MAX_TRAITS) break;
    for (const [predicate, field] of resources.fields(subject)) {
      const path = `${above}${predicate} `;
      for (const value of termsOf(field)) {
        if (blankNodesIn(value).length === 0) {
          const [key, strength] = [
            path + (canonicalValue(value) ?? value),
            strengthOf(predicate, value, depth),
          ];
          traits.push({ subject, predicate, value, path, key, strength });
        } else if (depth < MAX_DEPTH && !reached.has(value))
          reached.set(value, { above: path, depth: depth + 1 });
      }
    }
  }
  return traits;
}

/** The traits that say most about which node this is. */
export function namesOf(resources: Resources, node: EncodedTerm): Trait[] {
  const traits = traitsOf(resources, node);
  const best = traits.reduce((least, { strength }) => Math.min(least, strength), Strength.OtherValue);
  return traits.filter(({ strength }) => strength === best);
}

export function haveSameNames(node: EncodedTerm, a: Resources, b: Resources): boolean {
  const keysIn = (version: Resources): string[] => [...new Set(namesOf(version, node).map(({ key }) => key))];
  return isSameSet(keysIn(a), keysIn(b));
}

export class Identities {
  private readonly holders = new Map<Resources, Map<string, number>>();

  /** Whether `node` of `after` is surely `old` of `before`: no more fields lost their names than keep a rare one. */
  isSame(before: Resources, old: EncodedTerm, after: Resources, node: EncodedTerm): boolean {
    const keys = new Set(traitsOf(after, node).map(({ key }) => key));
    const kept = [...groupBy(namesOf(before, old), ({ path }) => [path]).values()].map((names) =>
      names.filter(({ key }) => keys.has(key)),
    );
    const lost = kept.filter((names) => names.length === 0).length;
    const isRare = (name: Trait): boolean => this.isRare(before, name) && this.isRare(after, name);
    return lost === 0 || kept.filter((names) => names.some(isRare)).length >= lost;
  }

  /** A value that several subjects have, such as a category, names none of them. */
  private isRare(version: Resources, { predicate, value }: Trait): boolean {
    let holders = this.holders.get(version);
    if (!holders) {
      this.holders.set(version, (holders = new Map()));
      for (const subject of version.subjects())
        for (const [link, field] of version.fields(subject))
          for (const term of termsOf(field))
            holders.set(`${link} ${term}`, (holders.get(`${link} ${term}`) ?? 0) + 1);
    }
    return (holders.get(`${predicate} ${value}`) ?? 0) <= 1;
  }
}
