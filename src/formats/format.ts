import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';

export type Format = 'turtle' | 'trig' | 'ntriples' | 'nquads' | 'jsonld' | 'rdfxml';

/** The extensions, other names and media types of each format. */
const ALIASES: Record<Format, readonly string[]> = {
  turtle: ['ttl', 'text/turtle', 'application/turtle', 'application/x-turtle'],
  trig: ['application/trig', 'application/x-trig'],
  ntriples: ['nt', 'n-triples', 'application/n-triples'],
  nquads: ['nq', 'n-quads', 'application/n-quads', 'text/x-nquads'],
  jsonld: ['json-ld', 'json', 'application/ld+json', 'application/json'],
  rdfxml: [
    'rdf',
    'rdf/xml',
    'rdf-xml',
    'rdfs',
    'owl',
    'xml',
    'application/rdf+xml',
    'application/xml',
    'text/xml',
  ],
};

const FORMATS = Object.keys(ALIASES) as Format[];

/** The format that a name, a media type or an extension stands for, if any. */
export function findFormat(name: string): Format | undefined {
  const key = name.split(';', 1)[0].trim().toLowerCase().replace(/^\./, '');
  return FORMATS.find((format) => format === key || ALIASES[format].includes(key));
}

/** As `findFormat`, for a name that the caller chose: an unknown one is `INVALID_ARGUMENT`. */
export function resolveFormat(name: string): Format {
  const format = typeof name === 'string' ? findFormat(name) : undefined;
  if (format) return format;
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `The format must be one of ${FORMATS.join(', ')}, or its media type or extension, not ${describe(name)}.`,
  );
}

/** An `Accept` header for a document in any format that can be read. Over 128 bytes it would cause a CORS preflight. */
export const ACCEPT_RDF =
  'text/turtle,application/n-triples,application/trig,application/n-quads,' +
  'application/rdf+xml,application/ld+json;q=0.8,*/*;q=0.1';
