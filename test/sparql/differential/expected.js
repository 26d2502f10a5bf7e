/** What a whole request must give, from the reference's solutions. */
import { isVariable } from '../../../src/sparql/algebra.js';
import { encodeTriple } from '../../../src/terms/encoded-term.js';
import { Reference, unique } from './reference.js';

const isResource = (code) => /^[<_]/.test(code);
const isTriple = ([s, p, o]) => isResource(s) && p?.[0] === '<' && o !== undefined;

let solutionCount = 0;

function fill(templates, rows) {
  return rows.flatMap((row) => {
    const suffix = solutionCount++;
    const codeOf = (term) => {
      if (!Array.isArray(term))
        return isVariable(term) ? row[term] : term[0] === '_' ? `_new${suffix}` : term;
      const parts = term.map(codeOf);
      return isTriple(parts) ? encodeTriple(...parts) : undefined;
    };
    return templates
      .map((template) => template.map(codeOf))
      .filter((quad) => isTriple(quad) && (quad[3] === '' || isResource(quad[3])));
  });
}

function afterStep(quads, step) {
  const inGraph = (name) => quads.filter((quad) => quad[3] === name);
  const changed = (removed, added = []) => {
    const gone = new Set(removed.map((quad) => JSON.stringify(quad)));
    return unique([...quads.filter((quad) => !gone.has(JSON.stringify(quad))), ...added]);
  };
  if (step.type === 'modify') {
    const rows = new Reference(quads, step.dataset).solutions(step.where);
    return changed(fill(step.delete, rows), fill(step.insert, rows));
  }
  if (step.type === 'clear') {
    return step.graphs === 'all'
      ? []
      : step.graphs === 'named'
        ? inGraph('')
        : changed(inGraph(step.graphs.name));
  }
  const { type, from, to } = step;
  if (from === to || (from !== '' && inGraph(from).length === 0)) return quads;
  return changed(
    [...(type === 'add' ? [] : inGraph(to)), ...(type === 'move' ? inGraph(from) : [])],
    inGraph(from).map(([s, p, o]) => [s, p, o, to]),
  );
}

/** Rows of codes: the selected terms, the quads that are made or left, or one empty row for a true ASK. */
export function expectedRows(quads, request, unionDefaultGraph) {
  if (request.form === 'update') return request.steps.reduce(afterStep, quads);
  const rows = new Reference(quads, request.dataset, unionDefaultGraph).solutions(request.where);
  if (request.form === 'ask') return rows.length > 0 ? [[]] : [];
  if (request.form === 'construct') return unique(fill(request.template, rows));
  return rows.map((row) => request.variables.map((name) => row[name]));
}
