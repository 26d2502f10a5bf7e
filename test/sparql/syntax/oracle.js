/** Compares the parser with Traqula, an independent one: each must take the requests that the other takes. */
import { Parser } from '@traqula/parser-sparql-1-2';
import { DEPARTURES } from './departures.js';

let traqula;

function attempt(action) {
  try {
    return { result: action() };
  } catch (error) {
    return { error };
  }
}

/** Traqula's tree as `result`, or its `error`. */
function askTraqula(text, context) {
  traqula ??= new Parser();
  return attempt(() => traqula.parse(text, context));
}

/**
 * Gives `{ accepted }` for the parser's own answer. Where Traqula's is another, it adds the name of the `departure`
 * that explains this, or else a `problem`.
 */
export function compareWithTraqula(parseRequest, { text, baseIri }) {
  const { error } = attempt(() => parseRequest(text, { baseIri }));
  const accepted = !error;
  if (error && error.code !== 'SYNTAX') return { accepted, problem: `${error.stack}\n${text}` };
  const theirs = askTraqula(text);
  if (accepted === !theirs.error) return { accepted };
  const departure = DEPARTURES.find((rule) =>
    accepted
      ? rule.explainsRefusal?.({ text, message: theirs.error.message, askTraqula })
      : rule.explainsAcceptance?.({ text, message: error.message, tree: theirs.result }),
  );
  if (departure) return { accepted, departure: departure.name };
  const problem = accepted
    ? `Only Traqula refuses: ${theirs.error.message}`
    : `Only Traqula accepts: ${error.message}`;
  return { accepted, problem: `${problem}\n${text}` };
}
