import { type Reader, SixfoldError } from 'sixfold';
import type { View } from '../../app.js';
import { successiveSignals } from '../../data/watch.js';
import { urlOf, currentRoute, rememberUrl } from '../../shell/urls.js';
import { button, checkbox } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { note, page, row } from '../../ui/layout.js';
import { stopwatch } from '../../ui/quantities.js';
import { StatusLine } from '../../ui/status-line.js';
import { VirtualTable } from '../../ui/virtual-table.js';
import { Editor } from './editor.js';
import { EXAMPLES } from './examples.js';
import { planView } from './plan.js';
import { isSafeToRunUnasked, isUpdate, OPTIONS, run } from './run.js';
import { downloadControls } from './save.js';

const DRAFT_KEY = 'sixfold-query';

export const queryView: View = ({ store, params, signal }) => {
  const status = new StatusLine();
  const table = new VirtualTable('Results of the query', signal);
  const plan = h('div', { class: 'slot' });
  const downloads = h('div', { class: 'slot' });
  const nextRun = successiveSignals(signal);

  const linked = params.get('q');
  const draft = sessionStorage.getItem(DRAFT_KEY);
  const editor = new Editor({
    store,
    signal,
    text: linked ?? draft ?? Object.values(EXAMPLES)[0],
    onRun: execute,
    onEdit: keepDraft,
  });

  const inference = h('input', { type: 'checkbox', role: 'switch', checked: params.has('infer') });
  inference.onchange = () => (isUpdate(editor.text) ? undefined : execute());
  const reader = (): Reader => (inference.checked ? store.inferred() : store);
  const urlWith = (q?: string): string => urlOf('query', { q, infer: inference.checked ? 'on' : undefined });

  const runButton = button('Run', execute, { class: 'primary' });
  const cancelButton = button(
    'Cancel',
    () => {
      nextRun();
      settle();
      status.say('Cancelled.');
    },
    { hidden: true },
  );

  function keepDraft(text: string): void {
    sessionStorage.setItem(DRAFT_KEY, text);
    // After a reload, the query in the URL would take the draft's place.
    if (currentRoute().params.has('q')) rememberUrl(urlWith());
  }

  function settle(): void {
    if (document.activeElement === cancelButton) runButton.focus();
    cancelButton.hidden = true;
  }

  /** Ends the run before and takes away what it showed. Returns the signal of the next. */
  function reset(): AbortSignal {
    editor.clearError();
    table.clear();
    fill(plan);
    fill(downloads);
    return nextRun();
  }

  /** Starts a run whose failures are shown for as long as it is the latest. */
  function begin(
    work: (text: string, running: AbortSignal, fail: (error: unknown) => void) => Promise<void>,
  ): void {
    const { text } = editor;
    const running = reset();
    status.say('Running…');
    cancelButton.hidden = false;

    function fail(error: unknown): void {
      if (running.aborted) return;
      settle();
      status.fail(error);
      if (error instanceof SixfoldError && error.line && editor.text === text)
        editor.showError(error.message, error.line, error.column);
    }
    work(text, running, fail).catch(fail);
  }

  function execute(): void {
    rememberUrl(urlWith(editor.text));
    answer();
  }

  function answer(): void {
    begin((text, running, fail) =>
      run(
        store,
        reader(),
        text,
        running,
        ({ summary, table: data, kind }) => {
          if (running.aborted) return;
          settle();
          status.say(summary);
          if (data) table.show(data);
          if (kind && !downloads.hasChildNodes()) fill(downloads, downloadControls(reader(), text, kind));
        },
        fail,
      ),
    );
  }

  function explain(): void {
    begin(async (text, running) => {
      const elapsed = stopwatch();
      const steps = await reader().explainQuery(text, { ...OPTIONS, signal: running });
      if (running.aborted) return;
      settle();
      status.say(`The plan ran in ${elapsed()}.`);
      fill(plan, planView(steps));
    });
  }

  function tryExample(text: string): void {
    editor.text = text;
    if (!isUpdate(text)) return execute();
    reset();
    settle();
    status.say('This one changes the store. Press Run to make it so.');
  }

  if (linked === null ? draft === null : isSafeToRunUnasked(linked)) answer();
  else status.say('Press Run when you are ready.');

  return page(
    'SPARQL',
    'Queries see all graphs together, and their results stay live. Common prefixes are declared already. With inference, they also see what the vocabularies entail.',
    h(
      'div',
      { class: 'chips examples', role: 'group', 'aria-label': 'Examples' },
      Object.entries(EXAMPLES).map(([title, text]) =>
        button(title, () => tryExample(text), { class: 'chip' }),
      ),
    ),
    h('div', { class: 'editor' }, editor.element),
    h(
      'div',
      { class: 'row spread' },
      row(
        runButton,
        h('span', { class: 'shortcut' }, note('Ctrl+Enter')),
        button('Show the plan', explain),
        cancelButton,
        checkbox('Inference', inference),
      ),
      downloads,
    ),
    status.element,
    table.element,
    plan,
  );
};
