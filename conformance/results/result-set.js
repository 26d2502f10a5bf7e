import { Resource } from '../resource.js';

/** Reads results that are written in RDF, in the vocabulary of the SPARQL 1.0 suite. */
export function readResultSet(quads) {
  const [set] = Resource.ofType(quads, 'rs:ResultSet');
  if (set.get('rs:boolean')) return JSON.parse(set.get('rs:boolean').value);
  const indexOf = (solution) => Number(solution.get('rs:index')?.value ?? 0);
  const rowOf = (solution) =>
    Object.fromEntries(
      solution
        .all('rs:binding')
        .map((binding) => [binding.get('rs:variable').value, binding.get('rs:value').term]),
    );
  const solutions = set.all('rs:solution').sort((a, b) => indexOf(a) - indexOf(b));
  return { variables: set.all('rs:resultVariable').map(({ value }) => value), rows: solutions.map(rowOf) };
}
