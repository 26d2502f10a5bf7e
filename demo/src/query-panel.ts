import { SixfoldError, type Store } from 'sixfold';
import { explainQuery, runQuery } from './answer-query.js';
import { element } from './element.js';
import { QUERY_EXAMPLES } from './query-examples.js';
import { StatusLine } from './status-line.js';

const status = new StatusLine('query-status');
const editor = element('query', HTMLTextAreaElement);
const output = element('solutions', HTMLElement);
const runButton = element('run-query', HTMLButtonElement);
const cancelButton = element('cancel-query', HTMLButtonElement);

function show(table?: HTMLTableElement): void {
  output.replaceChildren(table ?? '');
  output.hidden = !table;
  output.scrollTop = 0;
}

/** Selects the word at a place in the query. */
function pointAt(line: number, column = 1): void {
  const earlierLines = editor.value.split('\n').slice(0, line - 1);
  const start = earlierLines.reduce((length, text) => length + text.length + 1, column - 1);
  editor.ariaInvalid = 'true';
  editor.focus();
  editor.setSelectionRange(start, start + editor.value.slice(start).search(/\s|$/));
}

function report(error: unknown): void {
  if (error instanceof SixfoldError && error.code === 'ABORTED') return status.say('Cancelled.');
  status.fail(error);
  if (error instanceof SixfoldError && error.line) pointAt(error.line, error.column);
}

/** Wires up the SPARQL editor, its examples and its buttons. */
export function setUpQueryPanel(store: Store): void {
  let latest: AbortController | undefined;

  /** A new query ends the one before it, whose outcome is then of no interest. */
  async function start(answer: typeof runQuery): Promise<void> {
    latest?.abort();
    const own = (latest = new AbortController());
    editor.ariaInvalid = null;
    cancelButton.hidden = false;
    status.say('Working…');
    try {
      const { summary, table } = await answer(store, editor.value, own.signal);
      if (own !== latest) return;
      show(table);
      status.say(summary);
    } catch (error) {
      if (own !== latest) return;
      show();
      report(error);
    }
    if (document.activeElement === cancelButton) runButton.focus();
    cancelButton.hidden = true;
  }

  runButton.addEventListener('click', () => start(runQuery));
  element('explain-query', HTMLButtonElement).addEventListener('click', () => start(explainQuery));
  cancelButton.addEventListener('click', () => latest?.abort());
  editor.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) void start(runQuery);
  });

  editor.value = Object.values(QUERY_EXAMPLES)[0];
  for (const [title, text] of Object.entries(QUERY_EXAMPLES)) {
    const button = document.createElement('button');
    button.textContent = title;
    button.addEventListener('click', () => {
      editor.value = text;
      void start(runQuery);
    });
    element('query-examples', HTMLElement).append(button);
  }
}
