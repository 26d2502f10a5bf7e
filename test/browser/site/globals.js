// What the tests' page-side functions share. They are sent to the page as text and cannot import.
import * as inThread from '/dist/in-thread.js';
import * as sixfold from '/dist/index.js';

const ex = sixfold.namespace('http://e/');

/** How a promise ended, as data that can leave the page. */
const outcomeOf = (promise) =>
  promise.then(
    (value) => ({ value }),
    (error) => {
      const { name, code, message, line, column } = error;
      return { isSixfoldError: error instanceof sixfold.SixfoldError, name, code, message, line, column };
    },
  );

/** An N-Triples document of `count` distinct triples. */
const numberedTriples = (count) =>
  Array.from({ length: count }, (_, i) => `<http://e/s${i}> <http://e/p> "value ${i}" .\n`).join('');

/** A byte stream that gives `text` and then neither goes on nor ends. */
const stalledStream = (text, cancel) =>
  new ReadableStream({ start: (stream) => stream.enqueue(new TextEncoder().encode(text)), cancel });

Object.assign(window, { sixfold, inThread, ex, outcomeOf, numberedTriples, stalledStream });
