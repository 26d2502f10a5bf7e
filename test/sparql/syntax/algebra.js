/** Short ways to parse a request and to write the algebra that it should give. */
import { parseRequest } from '../../../src/sparql/syntax/parse.js';

export const parse = (text, options) => parseRequest(text, { prefixes: { '': 'ex:' }, ...options });

/** The algebra of one group graph pattern. */
export const pattern = (text) => parse(`ASK { ${text} }`).where;

export const expression = (text) => pattern(`FILTER(${text})`).condition;

export const triple = (...terms) => ({ type: 'triple', terms });
export const join = (...inputs) => ({ type: 'join', inputs });
export const call = (name, ...args) => ({ type: 'call', name, args });
export const variable = (name) => ({ type: 'variable', variable: name });
export const constant = (term) => ({ type: 'constant', term });

export function failureOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('It did not fail.');
}
