import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { describe, expect, it } from 'vitest';
import { POSITIONS } from '../../../src/terms/batch.js';
import { decodeTerm } from '../../../src/terms/objects/decode.js';
import { encodeTerm } from '../../../src/terms/objects/encode.js';
import { Random } from '../../model/random.js';
import { cut, parsed, read, readSkipping } from '../documents.js';
import { turtleOf } from './random-documents.js';

const RUNS = Number(process.env.TURTLE_RUNS ?? 80);
const SLIPS = [
  '',
  ...' \n"\'<>()[]{}.;,:@^_\\#~|%=',
  '<<',
  '"""',
  '{|',
  '\\u0020',
  '\udc00',
  'GRAPH ',
  '@prefix',
];

/** Labels by their first use, since anonymous nodes have random ones. */
function relabelled(rows) {
  const labels = new Map();
  const rename = (label) => labels.get(label) ?? labels.set(label, `_${labels.size}`).get(label);
  return rows.map((row) => row.map((term) => term.replace(/_b[a-z2-7]+_\d+/g, rename)));
}

describe.each(['turtle', 'trig'])('random %s', (format) => {
  function* documents(seed) {
    const random = new Random(seed);
    for (let run = 0; run < RUNS; run++) {
      const sizes = Array.from({ length: 5 }, () => 1 + random.below(30));
      yield { text: turtleOf(random, { graphs: format === 'trig' }), sizes, random };
    }
  }

  it('is read as n3 reads it', async () => {
    for (const { text } of documents(1)) {
      const theirs = new Parser({ format }).parse(text);
      expect(isomorphic(await parsed(text, { format }), theirs), text).toBe(true);
    }
  });

  it('gives the same quads however it is cut, declared or detected, with onInvalid or without', async () => {
    for (const { text, sizes } of documents(2)) {
      const rows = relabelled(await read(text, { format }));
      expect(relabelled(await read(cut(text, sizes), { format })), text).toEqual(rows);
      const skipping = await readSkipping(cut(text, sizes));
      expect([relabelled(skipping.rows), skipping.reports], text).toEqual([rows, []]);
    }
  });

  it('gives valid terms after typing mistakes, and reports them alike however it is cut', async () => {
    let refused = 0;
    for (const { text, sizes, random } of documents(3)) {
      const characters = [...text];
      for (let slips = 1 + random.below(3); slips > 0; slips--)
        characters.splice(random.below(characters.length), random.below(3), random.pick(SLIPS));
      const damaged = characters.join('');
      const { rows, lines } = await readSkipping(damaged, { format });
      expect(rows.map((row) => row.map((term, at) => encodeTerm(decodeTerm(term), POSITIONS[at])))).toEqual(
        rows,
      );
      const inPieces = await readSkipping(cut(damaged, sizes), { format });
      expect([relabelled(inPieces.rows), inPieces.lines], damaged).toEqual([relabelled(rows), lines]);
      const outcome = await read(damaged, { format }).catch((error) => error);
      if (lines.length > 0 || damaged.includes('\udc00')) {
        expect(outcome, damaged).toMatchObject({ code: 'SYNTAX', line: expect.any(Number) });
        refused++;
      } else {
        expect(relabelled(outcome), damaged).toEqual(relabelled(rows));
      }
    }
    expect(refused).toBeGreaterThan(RUNS / 2);
  });
});
