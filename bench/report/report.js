import { ENGINES } from '../engines.js';
import { formatRatio, UNITS } from './figures.js';
import { markdownTable } from './markdown-table.js';

const HEADER = ['work', 'data', 'Sixfold', 'peer', 'ratio', 'must reach', 'aim', 'met'];

function verdict(value, must, aim) {
  if (value === undefined || (must ?? aim) === undefined) return '';
  if (value <= aim) return 'aim met';
  if (must === undefined) return 'aim missed';
  return value <= must ? 'met' : '**not met**';
}

function cells({ work, dataset, peer, figures, unit = 'ms', must, aim, absolute = false }) {
  const [ours, theirs] = [figures.sixfold, figures[peer]];
  const ratio = ours === undefined || theirs === undefined ? undefined : ours / theirs;
  const show = (value, format) => (value === undefined ? '' : format(value));
  const formatTarget = absolute ? UNITS[unit] : formatRatio;
  return [
    work,
    dataset.name,
    show(ours, UNITS[unit]),
    show(theirs, (figure) => `${ENGINES[peer]?.title ?? peer} ${UNITS[unit](figure)}`),
    show(ratio, formatRatio),
    show(must, formatTarget),
    show(aim, formatTarget),
    verdict(absolute ? ours : ratio, must, aim),
  ];
}

/** Collects the figures of a run and the checks of its answers. */
export class Report {
  #rows = [];
  #checkCount = 0;
  #wrongAnswers = [];

  get hasWrongAnswers() {
    return this.#wrongAnswers.length > 0;
  }

  /**
   * Adds a row. `results` are by engine, and `figure` takes the number from one of them, in the `unit` `ms`,
   * `bytes` or `count`. `must` and `aim` bound the ratio of Sixfold's figure to `peer`'s or, if `absolute`, the figure
   * itself.
   */
  add({ results, figure = (result) => result, ...row }) {
    const shown = ['sixfold', row.peer].filter((engine) => results[engine] !== undefined);
    const figures = Object.fromEntries(shown.map((engine) => [engine, figure(results[engine])]));
    if (shown.length > 0) this.#rows.push(cells({ ...row, figures }));
  }

  expect(what, actual, expected) {
    this.#checkCount++;
    if (actual !== expected) this.#wrongAnswers.push(`${what}: ${actual}, where ${expected} was expected`);
  }

  /** Checks that all results, which are by engine and may be arrays, have the same fingerprint as `answer`. */
  compareAnswers(what, results) {
    const [reference, ...others] = Object.entries(results).flatMap(([engine, runs]) =>
      [runs].flat().map(({ answer }) => ({ ...ENGINES[engine], answer })),
    );
    for (const other of others) {
      const digest = reference.rewritesLiterals || other.rewritesLiterals ? 'byValue' : 'asWritten';
      const describe = ({ answer }) => `${answer.count} rows with digest ${answer[digest]}`;
      this.expect(`${what}, ${reference.title} against ${other.title}`, describe(reference), describe(other));
    }
  }

  toMarkdown() {
    const wrong = this.#wrongAnswers;
    const summary = `Answers: ${this.#checkCount - wrong.length} of ${this.#checkCount} checks passed.`;
    return [markdownTable(HEADER, this.#rows), '', summary, ...wrong.map((line) => `- **${line}**`)].join(
      '\n',
    );
  }
}
