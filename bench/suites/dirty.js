// A load with onInvalid of a document in which one line in a hundred is invalid, against a plain load of the sound one.
import { medianOf } from '../statistics.js';
import { documentsOf } from './formats.js';

export const order = 16;
export const defaultDatasets = ['shop'];
export const onRequest = true;

const CLEAN = 'the sound document';
const IRI_START = /(?<=<|"@id":"|rdf:resource=")http:\/\/(?!www\.w3)/;

/** Puts a space into an IRI of every hundredth line, or of the next line that has one. */
function damage(document) {
  // Oxigraph writes JSON-LD on one line.
  const lines = document.bytes.toString().replaceAll('}],"', '}],\n"').split('\n');
  const sound = Buffer.from(lines.join('\n'));
  let count = 0;
  for (let at = 50; at < lines.length; at++) {
    if (at < 100 * count || !IRI_START.test(lines[at])) continue;
    lines[at] = lines[at].replace(IRI_START, 'http:// ');
    count++;
  }
  const dirty = { name: `${document.name}-dirty`, bytes: Buffer.from(lines.join('\n')) };
  return { clean: { ...document, bytes: sound }, dirty, count };
}

async function load({ store, input, time }, { format, isDirty }) {
  const lines = new Set();
  const onInvalid = isDirty ? ({ line }) => lines.add(line) : undefined;
  const { ms } = await time(() => store.native.load(input, { format, onInvalid }));
  return { ms, lineCount: lines.size };
}

export async function run({ rig, report, whole, runs, options }) {
  if (!options.engines.includes('sixfold')) return;
  for (const document of documentsOf(whole)) {
    const { title, format } = document;
    const { clean, dirty, count } = damage(document);
    const measure = (input, options) =>
      rig.withEmptyStore('sixfold', async (tab) => {
        await rig.supply(tab, input);
        return tab.measure(`load-${input.name}`, load, options);
      });
    // N-Triples is also loaded without its format, which has each bad line tried as Turtle.
    for (const given of title === 'N-Triples' ? [format, undefined] : [format]) {
      const results = { sixfold: [], [CLEAN]: [] };
      for (let run = 0; run < runs; run++) {
        results[CLEAN].push(await measure(clean, { format: given }));
        results.sixfold.push(await measure(dirty, { format: given, isDirty: true }));
        report.expect(`invalid lines of ${title}`, results.sixfold[run].lineCount, count);
      }
      const work = `load ${title} with 1% bad lines${given ? '' : ', format not given'}`;
      report.add({ work, dataset: whole, peer: CLEAN, results, figure: medianOf('ms'), must: 1.2 });
    }
  }
}
