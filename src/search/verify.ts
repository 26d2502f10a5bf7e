/** Checks the text tables against each other, the quads and the totals. It never tokenises a text. */
import { Fingerprint, IdSet, type Problems, scanAll, type Tables } from '../storage/index.js';
import type { Task } from '../tasks/task.js';
import { allCovered } from './coverage.js';
import { readTextIndex, type TextIndex } from './settings.js';
import { TEXT_TABLES } from './text-index.js';

const IDS_AT_A_TIME = 65_536;

export async function checkTextIndex(tables: Tables, problems: Problems, task: Task): Promise<void> {
  const index = await readTextIndex(tables);
  if (!index) {
    for (const name of TEXT_TABLES) {
      if (tables[name].size > 0)
        problems.add(`The table of ${name} has entries, but there is no text index.`);
    }
    return;
  }
  const contents = await checkContents(tables, index, problems, task);
  const postings = new Fingerprint();
  const used = new IdSet();
  for await (const { cells } of scanAll(tables, 'postings', task)) {
    for (let at = 0; at < cells.length; at += 4) {
      postings.add(cells[at + 1], cells[at], cells[at + 2], cells[at + 3]);
      used.add(cells[at]);
    }
  }
  if (!postings.equals(contents))
    problems.add('The postings of the text index do not agree with its contents.');
  await checkWords(tables, index, used, problems, task);
}

async function checkContents(
  tables: Tables,
  { definition, totals }: TextIndex,
  problems: Problems,
  task: Task,
): Promise<Fingerprint> {
  const rows = new Fingerprint();
  const indexed = new IdSet();
  const found = { literals: 0, length: 0, frequencies: 0 };
  for await (const { cells } of scanAll(tables, 'contents', task)) {
    for (let at = 0; at < cells.length; at += 4) {
      rows.add(cells[at], cells[at + 1], cells[at + 2], cells[at + 3]);
      found.frequencies += cells[at + 2];
      if (!indexed.add(cells[at])) continue;
      found.literals++;
      found.length += cells[at + 3];
    }
  }
  if (
    found.literals !== totals.literals ||
    found.length !== totals.length ||
    found.frequencies !== totals.length
  ) {
    problems.add('The totals of the text index do not agree with its contents.');
  }
  const covered = await allCovered(tables, task, definition);
  for (const id of lacking(covered, indexed)) problems.add(`The text index lacks the literal ${id}.`);
  for (const id of lacking(indexed, covered))
    problems.add(`The text index has ${id}, which no indexed quad has.`);
  return rows;
}

async function checkWords(
  tables: Tables,
  { totals }: TextIndex,
  used: IdSet,
  problems: Problems,
  task: Task,
): Promise<void> {
  const [words, spellings] = [new Fingerprint(), new Fingerprint()];
  const known = new IdSet();
  let last: string | undefined;
  for await (const run of scanAll(tables, 'words', task)) {
    words.addPairs(run);
    run.numbers.forEach((id, at) => {
      if (!known.add(id) || run.texts[at] === last) problems.add(`Word ${id} is listed twice.`);
      if (id >= totals.nextWord) problems.add(`The word id ${id} would be given out again.`);
      last = run.texts[at];
    });
  }
  for await (const run of scanAll(tables, 'spellings', task)) spellings.addPairs(run);
  if (!words.equals(spellings)) problems.add('The words of the text index do not agree with its spellings.');
  for (const id of lacking(used, known)) problems.add(`Word ${id} has postings, but is not among the words.`);
  for (const id of lacking(known, used)) problems.add(`Word ${id} has no postings.`);
}

/** The ids of `wanted` that are not in `found`. */
function* lacking(wanted: IdSet, found: IdSet): Generator<number> {
  for (const ids of wanted.batches(IDS_AT_A_TIME)) yield* ids.filter((id) => !found.has(id));
}
