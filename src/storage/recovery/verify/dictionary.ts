/** Checks that the dictionary has every term in use, once, and that its three tables agree. */
import type { Task } from '../../../tasks/task.js';
import { type EncodedTerm, kindOfTerm } from '../../../terms/encoded-term.js';
import { CHUNKED, termEntries, textKeyEntries } from '../../dictionary/entries.js';
import { readSortedTerms } from '../../dictionary/read-terms.js';
import { isAmbiguous, isValueKey } from '../../dictionary/term-key.js';
import { IdSet } from '../../dictionary/id-set.js';
import { DEFAULT_GRAPH_ID, kindOfId, type NextSerials, SERIAL_MASK } from '../../dictionary/ids.js';
import { BY_TEXT, type Pairs } from '../../runs/pairs.js';
import { scanAll } from '../../tables/scan-all.js';
import { hasOrder, type Tables } from '../../tables/schema.js';
import { Fingerprint } from './fingerprint.js';
import type { Problems } from '../problems.js';

const IDS_AT_A_TIME = 65_536;

/** A term that no quad uses is no problem: it stays until the next checkpoint. */
export async function checkDictionary(
  tables: Tables,
  nextSerials: NextSerials,
  used: IdSet,
  problems: Problems,
  task: Task,
): Promise<void> {
  const known = new IdSet();
  const expected = { keys: new Fingerprint(), chunks: new Fingerprint() };
  for await (const { ids, terms } of allTerms(tables, task)) {
    known.addAll(ids);
    ids.forEach((id, at) => {
      if (kindOfTerm(terms[at]) !== kindOfId(id))
        problems.add(`Term ${id} is not of the kind that its id says.`);
      if ((id & SERIAL_MASK) >= nextSerials[kindOfId(id)])
        problems.add(`The id ${id} would be given out again.`);
    });
    expected.keys.addPairs(textKeyEntries(ids, terms));
    expected.chunks.addPairs(termEntries(ids, terms).chunks);
  }

  for (const batch of used.batches(IDS_AT_A_TIME)) {
    for (const id of batch) {
      if (id !== DEFAULT_GRAPH_ID && !known.has(id))
        problems.add(`Term ${id} is in use, but not in the dictionary.`);
    }
    await task.pace();
  }

  for (const name of ['chunks', 'keys'] as const) {
    const found = new Fingerprint();
    for await (const run of scanAll(tables, name, task))
      found.addPairs(name === 'keys' ? keysInUse(tables, run) : run);
    if (!found.equals(expected[name]))
      return problems.add(`The table of ${name} does not agree with the terms.`);
  }
  await checkForTwins(tables, problems, task);
}

/** A store that awaits its migration still has value keys, which nothing reads or keeps up to date. */
function keysInUse(tables: Tables, keys: Pairs): Pairs {
  if (hasOrder(tables)) return keys;
  return BY_TEXT.of(
    keys.numbers.filter((_, at) => !isValueKey(keys.texts[at])),
    keys.texts.filter((key) => !isValueKey(key)),
  );
}

/** The short terms a leaf at a time, and the long ones singly: one leaf can stand for gigabytes of them. */
async function* allTerms(
  tables: Tables,
  task: Task,
): AsyncGenerator<{ ids: number[]; terms: readonly EncodedTerm[] }> {
  for await (const { numbers, texts } of scanAll(tables, 'terms', task)) {
    yield {
      ids: numbers.filter((_, at) => texts[at] !== CHUNKED),
      terms: texts.filter((text) => text !== CHUNKED) as EncodedTerm[],
    };
    for (const id of numbers.filter((_, at) => texts[at] === CHUNKED)) {
      yield { ids: [id], terms: await readSortedTerms(tables, [id]) };
      await task.pace();
    }
  }
}

/** Two ids of one term have the same text key, so they are neighbours in `keys`. */
async function checkForTwins(tables: Tables, problems: Problems, task: Task): Promise<void> {
  let lastKey: string | undefined;
  let lastId = 0;
  for await (const { numbers, texts } of scanAll(tables, 'keys', task)) {
    for (const [at, key] of texts.entries()) {
      if (key === lastKey && !isValueKey(key)) {
        const terms = isAmbiguous(key) ? await readSortedTerms(tables, [lastId, numbers[at]]) : [key, key];
        if (terms[0] === terms[1]) problems.add(`One term has the two ids ${lastId} and ${numbers[at]}.`);
      }
      lastKey = key;
      lastId = numbers[at];
    }
  }
}
