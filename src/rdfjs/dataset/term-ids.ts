import type * as RDF from '@rdfjs/types';
import { copyTerm } from '../../terms/objects/copy.js';
import { partsOfQuad } from '../../terms/objects/encode-quad.js';
import { quad } from '../../terms/objects/factory.js';
import { keyOfTerm } from '../../terms/objects/key.js';

/** A quad as the ids of its subject, predicate, object and graph. */
export type Row = [number, number, number, number];

/** The id of every term that has none. No row has it. */
const UNKNOWN = -1;

/** Numbers the terms of a dataset and of its matches, whichever factory made them. */
export class TermIds {
  private readonly ids = new Map<string, number>();
  private readonly terms: RDF.Term[] = [];

  find(term: RDF.Term): number {
    return this.ids.get(keyOfTerm(copyTerm(term))) ?? UNKNOWN;
  }

  findRow(value: RDF.BaseQuad): Row {
    return partsOfQuad(value).map((term) => this.find(term as RDF.Term)) as Row;
  }

  /** Like `findRow`, and gives an id to each term that is new. */
  internRow(value: RDF.BaseQuad): Row {
    return partsOfQuad(value).map((term) => this.intern(term as RDF.Term)) as Row;
  }

  quadOf(row: Row): RDF.Quad {
    const terms = this.terms as RDF.NamedNode[];
    return quad(terms[row[0]], terms[row[1]], terms[row[2]], terms[row[3]]);
  }

  private intern(term: RDF.Term): number {
    const copy = copyTerm(term);
    const key = keyOfTerm(copy);
    let id = this.ids.get(key);
    if (id === undefined) this.ids.set(key, (id = this.terms.push(copy) - 1));
    return id;
  }
}
