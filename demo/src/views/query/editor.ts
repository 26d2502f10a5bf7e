import {
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { sparql } from '@codemirror/legacy-modes/mode/sparql';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { and, ofKind, startsWith, type Store } from 'sixfold';
import { formatTerm } from '../../terms/format-term.js';
import { PREFIXES } from '../../terms/prefixes.js';

const MAX_COMPLETIONS = 100;

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: 'var(--keyword)' },
  { tag: tags.atom, color: 'var(--accent)' },
  { tag: [tags.string, tags.number, tags.meta], color: 'var(--incoming)' },
  { tag: tags.comment, color: 'var(--muted)' },
]);

/** Completes a prefixed name from the subjects that the store has. */
async function completeName(store: Store, context: CompletionContext): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/\w+:[\w-]*/);
  const [prefix, start] = typed?.text.split(':') ?? [];
  const namespace = PREFIXES.get(prefix);
  if (!typed || !namespace) return null;
  const terms = await store
    .subjects(and(ofKind('NamedNode'), startsWith(namespace + start)))
    .limit(MAX_COMPLETIONS)
    .toArray();
  return { from: typed.from, options: terms.map((term) => ({ label: formatTerm(term) })) };
}

interface Options {
  readonly store: Store;
  readonly text: string;
  readonly signal: AbortSignal;
  onRun(): void;
  onEdit(text: string): void;
}

/** The Tab key is left to move the focus. */
export class Editor {
  private readonly view: EditorView;

  constructor({ store, text, signal, onRun, onEdit }: Options) {
    const run = (): boolean => (onRun(), true);
    this.view = new EditorView({
      doc: text,
      extensions: [
        keymap.of([
          { key: 'Mod-Enter', run },
          { key: 'Ctrl-Enter', run },
          ...closeBracketsKeymap,
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        lineNumbers(),
        EditorView.lineWrapping,
        lintGutter(),
        history(),
        closeBrackets(),
        bracketMatching(),
        autocompletion({ icons: false, override: [(context) => completeName(store, context)] }),
        StreamLanguage.define(sparql),
        syntaxHighlighting(colours),
        EditorView.contentAttributes.of({ 'aria-label': 'Query' }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit(this.text)),
      ],
    });
    signal.addEventListener('abort', () => this.view.destroy());
  }

  get element(): HTMLElement {
    return this.view.dom;
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  /** Underlines the word at a position, which counts from 1, and puts the cursor there. */
  showError(message: string, line: number, column = 1): void {
    const { state } = this.view;
    const { from: start, to: end } = state.doc.line(Math.min(line, state.doc.lines));
    const from = Math.min(start + column - 1, end);
    const to = from + state.sliceDoc(from, end).search(/\s|$/);
    this.view.dispatch(setDiagnostics(state, [{ from, to, severity: 'error', message }]), {
      selection: { anchor: from },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  clearError(): void {
    this.view.dispatch(setDiagnostics(this.view.state, []));
  }
}
