import { useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import { checkCallback } from '../client/reporting.js';
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import type { Collection } from '../layout/client/collection.js';
import type { Layout } from '../layout/client/definition.js';
import { Drafts, FieldBinding } from './field-binding.js';
import { type Answer, LiveData, type LiveRead } from './live.js';
import type { FieldName, FieldOptions, MemberId, ReadValue, WrittenValue } from './stored-field.js';

/** What `useLive` gives. */
export interface Live<T> {
  /** The latest answer. It is undefined only before the first, and stays while another loads or after an error. */
  readonly data: T | undefined;
  /** What the read failed with, or what its function threw. The next answer clears it. */
  readonly error: Error | undefined;
  /** Whether the read for the current `deps` has yet to answer. */
  readonly loading: boolean;
}

/**
 * Follows the results or the count that `read` returns, and calls it again when one of `deps` changes. It may return
 * `undefined` or `null` for "not yet". It is never called on a server.
 *
 * @example
 * function useTagged(tag: string) {
 *   const { data = [] } = useLive(() => notes.where({ tags: tag }).orderBy('title'), [tag]);
 *   return data;
 * }
 */
export function useLive<T>(read: LiveRead<T>, deps: readonly unknown[] = []): Live<T> {
  checkCallback('useLive', read);
  if (!Array.isArray(deps))
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `useLive takes an array of dependencies, not ${describe(deps)}.`,
    );
  const [live] = useState(() => new LiveData<T>());
  const [answer, setAnswer] = useState<Answer<T> & { request: object }>();
  const request = useMemo(() => ({ read }), deps);
  useEffect(() => live.follow(request.read, (next) => setAnswer({ ...next, request })), [live, request]);

  const loading = answer?.request !== request;
  const [data, error] = [answer?.data, loading ? undefined : answer?.error];
  return useMemo(() => ({ data, error, loading }), [data, error, loading]);
}

interface InputProps<Value> {
  readonly value: Value | '';
  readonly onChange: (event: { readonly target: { readonly value: string } }) => void;
  readonly onCompositionStart: () => void;
  readonly onCompositionEnd: () => void;
  readonly onBlur: () => void;
}

interface CheckboxProps {
  readonly checked: boolean;
  readonly onChange: (event: { readonly target: { readonly checked: boolean } }) => void;
}

/**
 * What `useField` gives. For text or a number it also has `input`, the props for an `<input>`, a `<textarea>` or a
 * `<select>`. For a boolean it has `checkbox`, the props for a checkbox.
 */
export type BoundField<Value, Written = Value> = {
  /** What was set last, or else what is stored. It is undefined while it loads, and where the field has none. */
  readonly value: Value | undefined;
  /** Shows the value at once, and hands it to the store. `null` clears a field that is not required. */
  readonly set: (value: Written) => void;
  /** Why the value could not be read, or why the one that is shown is not saved. */
  readonly error: Error | undefined;
  /** Whether the stored value has yet to arrive. */
  readonly loading: boolean;
} & ([Value] extends [string | number]
  ? {
      /** The props for an `<input>`, a `<textarea>` or a `<select>`. A number needs `type="number"` or `"range"`. */
      readonly input: InputProps<Value>;
    }
  : [Value] extends [boolean]
    ? {
        /** The props for an `<input type="checkbox">`. */
        readonly checkbox: CheckboxProps;
      }
    : unknown);

/**
 * Binds an input to one field of a member. The collection and the identifier may be `undefined` or `null` for now.
 *
 * @example
 * // Spread the result into an <input>.
 * const useTitleProps = (id: string) => useField(notes, id, 'title', { touch: 'edited' }).input;
 */
export function useField<L extends Layout, Name extends FieldName<L>>(
  collection: Collection<L> | null | undefined,
  id: MemberId,
  field: Name,
  options?: FieldOptions<L>,
): BoundField<ReadValue<L, Name>, WrittenValue<L, Name>>;
export function useField(collection: unknown, id: unknown, field: string, options?: unknown): object {
  const [drafts] = useState(() => new Drafts());
  const binding = new FieldBinding(drafts, collection, id, field, options);
  const controls = useMemo(() => controlsOf(binding), [binding.owner, binding.key]);
  const state = useSyncExternalStore(controls.subscribe, controls.getState, controls.getServerState);
  return useMemo(
    () => ({
      value: state.value,
      error: state.error,
      loading: state.loading,
      set: controls.set,
      input: { value: state.value ?? '', ...controls.input },
      checkbox: { checked: state.value === true, ...controls.checkbox },
    }),
    [state, controls],
  );
}

function controlsOf(binding: FieldBinding) {
  const endComposition = (): void => binding.endComposition();
  return {
    subscribe: (listener: () => void) => binding.listen(listener),
    getState: () => binding.state,
    getServerState: () => binding.initialState,
    set: (value: unknown) => binding.edit(value, globalThis.event),
    input: {
      onChange(event: Event & { target: HTMLInputElement }) {
        const { type, value } = event.target;
        const isNumber = (type === 'number' || type === 'range') && value !== '';
        binding.edit(isNumber ? Number(value) : value, event);
      },
      onCompositionStart: () => binding.startComposition(),
      onCompositionEnd: endComposition,
      onBlur: endComposition,
    },
    checkbox: {
      onChange: ({ target }: { target: HTMLInputElement }) => binding.edit(target.checked),
    },
  };
}
