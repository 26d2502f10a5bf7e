/** The documented rules, applied to every pair of quads until nothing is new. A quad is four names. */

const unique = (quads) => [...new Map(quads.map((quad) => [quad.join(' '), quad])).values()];

/** Literals may be subjects and blank nodes predicates, so `isWellFormed` has to be applied to the result. */
function conclusionsOf([s, p, o, g], quads, axioms) {
  const found = [];
  const conclude = (...triple) => found.push([...triple, g]);
  if (['equivalentClass', 'equivalentProperty', 'inverseOf'].includes(p)) conclude(o, p, s);
  if (p === 'equivalentClass') conclude(s, 'subClassOf', o);
  if (p === 'equivalentProperty') conclude(s, 'subPropertyOf', o);
  for (const [about, axiom, value] of axioms) {
    if (about === o && axiom === 'subClassOf' && (p === 'type' || p === 'subClassOf')) conclude(s, p, value);
    if (about === o && axiom === 'subPropertyOf' && p === 'subPropertyOf') conclude(s, p, value);
    if (about !== p) continue;
    if (axiom === 'subPropertyOf') conclude(s, value, o);
    if (axiom === 'domain') conclude(s, 'type', value);
    if (axiom === 'range') conclude(o, 'type', value);
    if (axiom === 'inverseOf') conclude(o, value, s);
    if (axiom === 'type' && value === 'SymmetricProperty') conclude(o, p, s);
    if (axiom === 'type' && value === 'TransitiveProperty') {
      for (const next of quads) if (next[0] === o && next[1] === p && next[3] === g) conclude(s, p, next[2]);
    }
  }
  return found;
}

const AXIOMS = ['subClassOf', 'subPropertyOf', 'domain', 'range', 'inverseOf'];
const isAxiom = ([, p, o]) => AXIOMS.includes(p) || (p === 'type' && o.endsWith('Property'));

/** The axioms are those among the quads so far, unless they are given. */
function close(stored, given) {
  for (let quads = unique(stored); ;) {
    const axioms = unique((given ?? quads).filter(isAxiom).map((quad) => quad.slice(0, 3)));
    const more = unique([...quads, ...quads.flatMap((quad) => conclusionsOf(quad, quads, axioms))]);
    if (more.length === quads.length) return quads;
    quads = more;
  }
}

const isWellFormed = ([s, p]) => !s.startsWith('"') && !p.startsWith('"') && !p.startsWith('_');

export function entail(stored) {
  const all = close(stored);
  return {
    quads: all.filter(isWellFormed),
    /** Some graphs as one, in the default graph. */
    unionOf: (graphs) =>
      close(
        stored.filter((quad) => graphs.includes(quad[3])).map((quad) => quad.with(3, 'default')),
        all,
      ).filter(isWellFormed),
  };
}
