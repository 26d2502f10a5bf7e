import type { Caller } from '../client/caller.js';
import { hasCode } from '../errors/error.js';
import { asError } from './as-error.js';
import type { StoredField } from './stored-field.js';
import { isSameData } from './unchanged-rows.js';

export interface FieldState {
  readonly value: unknown;
  readonly error: Error | undefined;
  readonly loading: boolean;
  /** Whether `value` was made without the stored one, as it is while that loads or cannot be read. */
  readonly isBlind: boolean;
}

export const LOADING: FieldState = { value: undefined, error: undefined, loading: true, isBlind: true };

export interface Edit {
  readonly value: unknown;
  /** Whether it was picked, as in a `<select>`, and so is never an addition to the stored value. */
  readonly isChoice: boolean;
  /** Whether the input did not show the stored value yet, although the editor may have it by now. */
  readonly isBlind: boolean;
  /** The date field that is set along with it. */
  readonly touch: string | undefined;
}

type Addition = string | readonly unknown[];

const editors = new WeakMap<Caller, Map<string, FieldEditor>>();

/**
 * What all the inputs that are bound to one field show. It lives while one of them is there, or an edit is unsaved.
 *
 * Invariant: it follows the store only while it has no write that is pending or has failed, and always through a
 * subscription that began after its last write had ended. So no value that it hears of is older than what was typed.
 */
export class FieldEditor {
  state = LOADING;
  private readonly listeners = new Set<() => void>();
  private stopWatching: (() => void) | undefined;
  /** What was typed before the stored value arrived. It waits to be added to that, which writing it would destroy. */
  private addition: Addition | undefined;
  /** The last such sum, for an input that goes on without having shown it. */
  private sum: { readonly base: unknown; readonly value: unknown } | undefined;
  /** Each write has the whole value, so only the outcome of the latest counts. */
  private latestWrite: Promise<void> | undefined;
  private hasFailed = false;
  /** An input that was emptied stays so, or the field's default would get in the way of the next key. */
  private isEmptied = false;
  /** That of the latest edit, which may be waiting as an `addition`. */
  private touch: string | undefined;
  private holds = 0;

  private constructor(private readonly field: StoredField) {}

  static find({ caller, key }: StoredField): FieldEditor | undefined {
    return editors.get(caller)?.get(key);
  }

  static open(field: StoredField): FieldEditor {
    const editor = FieldEditor.find(field) ?? new FieldEditor(field);
    editors.set(field.caller, (editors.get(field.caller) ?? new Map()).set(field.key, editor));
    return editor;
  }

  listen(listener: () => void): () => void {
    const own = (): void => listener();
    this.listeners.add(own);
    this.adjust();
    return () => {
      this.listeners.delete(own);
      this.adjust();
    };
  }

  /** Keeps the store's changes out of the inputs until the returned function is called, which must happen once. */
  hold(): () => void {
    this.holds++;
    this.adjust();
    return () => {
      this.holds--;
      this.adjust();
    };
  }

  edit({ value, isChoice, isBlind, touch }: Edit): void {
    const { field, state } = this;
    this.touch = touch;
    const isAddable = field.holdsText ? typeof value === 'string' : field.holdsArray && Array.isArray(value);
    this.isEmptied = value === '' && !field.holdsText;
    if (!isAddable || isChoice || !isBlind)
      return this.save(this.isEmptied ? undefined : (value ?? undefined));
    if (!state.isBlind) {
      const { sum } = this;
      return this.saveSum(sum && sum.value === state.value ? sum.base : state.value, value as Addition);
    }
    this.addition = value as Addition;
    this.show({ ...state, value });
    this.adjust();
  }

  private saveSum(base: unknown, addition: Addition): void {
    const value =
      typeof addition === 'string'
        ? `${(base as string | undefined) ?? ''}${addition}`
        : [...(Array.isArray(base) ? base : []), ...addition];
    this.sum = { base, value };
    this.save(value);
  }

  private save(value: unknown): void {
    const write = (this.latestWrite = this.field.write(value, this.touch));
    this.addition = undefined;
    const end = (error?: Error): void => {
      if (this.latestWrite !== write) return;
      this.latestWrite = undefined;
      this.hasFailed = error !== undefined;
      this.show({ ...this.state, error });
      if (error) this.reportIfUnheard(error);
      this.adjust();
    };
    void write.then(
      () => end(),
      (error: unknown) => end(asError(error)),
    );
    this.adjust();
    this.show({
      value,
      error: this.hasFailed ? this.state.error : undefined,
      loading: false,
      isBlind: false,
    });
  }

  private receive(stored: unknown): void {
    if (this.addition !== undefined) return this.saveSum(stored, this.addition);
    this.isEmptied &&= isSameData(stored, this.field.defaultValue);
    const isShown = this.isEmptied || isSameData(stored, this.state.value);
    this.show({
      value: isShown ? this.state.value : stored,
      error: undefined,
      loading: false,
      isBlind: false,
    });
  }

  private failToRead(error: Error): void {
    this.show({ ...this.state, error, loading: false });
    if (this.addition !== undefined) this.reportIfUnheard(error);
    this.adjust();
  }

  /** An edit whose input has gone must not fail in silence. */
  private reportIfUnheard(error: Error): void {
    if (this.listeners.size > 0) return;
    queueMicrotask(() => {
      throw error;
    });
  }

  private show(state: FieldState): void {
    const names = Object.keys(state) as (keyof FieldState)[];
    if (names.every((name) => Object.is(state[name], this.state[name]))) return;
    this.state = state;
    for (const listener of [...this.listeners]) listener();
  }

  /** Follows the store, or stops that, or ends the editor, as its state demands. */
  private adjust(): void {
    const { field, latestWrite, hasFailed, state } = this;
    const isWanted =
      this.listeners.size > 0 || this.holds > 0 || (this.addition !== undefined && !state.error);
    if (isWanted && !latestWrite && !hasFailed && this.holds === 0) return this.watch();
    this.stopWatching?.();
    this.stopWatching = undefined;
    // What could not be saved is there again with the next input, unless the store has refused the value itself.
    const isUnsaved = hasFailed || this.addition !== undefined;
    const isRefused = hasFailed && hasCode(state.error, 'LAYOUT');
    if (isWanted || latestWrite || (isUnsaved && !isRefused)) return;
    if (FieldEditor.find(field) === this) editors.get(field.caller)!.delete(field.key);
  }

  private watch(): void {
    // A write that ends while the app closes the store was saved, and must not be followed by an error.
    if (this.stopWatching || (!this.state.isBlind && this.field.caller.channel.isClosing)) return;
    try {
      this.stopWatching = this.field.watch(
        (value) => this.receive(value),
        (error) => this.failToRead(asError(error)),
      );
    } catch (error) {
      this.show({ ...this.state, error: asError(error), loading: false });
    }
  }
}
