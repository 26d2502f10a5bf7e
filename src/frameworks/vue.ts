import {
  computed,
  getCurrentInstance,
  getCurrentScope,
  type MaybeRefOrGetter,
  onMounted,
  type Ref,
  shallowRef,
  toValue,
  watch,
  watchEffect,
} from 'vue';
import { checkCallback } from '../client/reporting.js';
import type { Collection } from '../layout/client/collection.js';
import type { Layout } from '../layout/client/definition.js';
import { Drafts, FieldBinding } from './field-binding.js';
import type { FieldState } from './field-editor.js';
import { type Answer, LiveData, type LiveRead } from './live.js';
import type { FieldName, FieldOptions, MemberId, ReadValue } from './stored-field.js';

/** What `useLive` gives. */
export interface Live<T> {
  /**
   * The latest answer, which is not made reactive. It is undefined only before the first, and stays while another loads
   * or after an error.
   */
  readonly data: Readonly<Ref<T | undefined>>;
  /** What the read failed with, or what its function threw. The next answer clears it. */
  readonly error: Readonly<Ref<Error | undefined>>;
  /** Whether the current read has yet to answer. */
  readonly loading: Readonly<Ref<boolean>>;
}

/**
 * Follows the results or the count that `read` returns, and calls it again when something reactive that it used
 * changes. It may return `undefined` or `null` for "not yet". A component does not call it on a server.
 *
 * @example
 * function useTagged(tag: { value: string }) {
 *   return useLive(() => notes.where({ tags: tag.value }).orderBy('title')).data;
 * }
 */
export function useLive<T>(read: LiveRead<T>): Live<T> {
  checkCallback('useLive', read);
  const live = new LiveData<T>();
  const [data, error, loading] = [shallowRef<T>(), shallowRef<Error>(), shallowRef(true)];
  const show = (answer: Answer<T>): void => {
    [data.value, error.value, loading.value] = [answer.data, answer.error, false];
  };
  whenMounted(() =>
    watchEffect((onCleanup) => {
      [error.value, loading.value] = [undefined, true];
      onCleanup(live.follow(read, show));
    }),
  );
  return { data, error, loading };
}

/** What `useField` gives. */
export interface BoundField<Value> {
  /**
   * For `v-model`. What is assigned shows at once and is handed to the store. It is undefined while it loads, and
   * assigning that clears a field that is not required.
   */
  readonly value: Ref<Value | undefined>;
  /** Why the value could not be read, or why the one that is shown is not saved. */
  readonly error: Readonly<Ref<Error | undefined>>;
  /** Whether the stored value has yet to arrive. */
  readonly loading: Readonly<Ref<boolean>>;
}

/**
 * Binds an input to one field of a member. Each argument may be a ref or a getter, and the collection and the
 * identifier may be `undefined` or `null` for now.
 *
 * @example
 * // Give the result to v-model.
 * const useTitle = (id: () => string) => useField(notes, id, 'title', { touch: 'edited' }).value;
 */
export function useField<L extends Layout, Name extends FieldName<L>>(
  collection: MaybeRefOrGetter<Collection<L> | null | undefined>,
  id: MaybeRefOrGetter<MemberId>,
  field: MaybeRefOrGetter<Name>,
  options?: MaybeRefOrGetter<FieldOptions<L>>,
): BoundField<ReadValue<L, Name>>;
export function useField(
  collection: unknown,
  id: unknown,
  field: MaybeRefOrGetter<string>,
  options?: unknown,
): BoundField<unknown> {
  const drafts = new Drafts();
  const bind = (): FieldBinding =>
    new FieldBinding(drafts, toValue(collection), toValue(id), toValue(field), toValue(options));
  let last = bind();
  const binding = computed(() => {
    const next = bind();
    return next.owner === last.owner && next.key === last.key ? last : (last = next);
  });
  // Until the first change the state is the server's, for the sake of hydration.
  const changes = shallowRef(0);
  let count = 0;
  const changed = (): void => void (changes.value = ++count);
  const state = computed(() => (changes.value === 0 ? binding.value.initialState : binding.value.state));

  // `v-model` neither updates an input during a composition nor reports it before its end. So the text that comes then
  // belongs to the member that was bound at its start, and lacks a stored value that has arrived since.
  let composition: { input: unknown; binding: FieldBinding; shown: FieldState } | undefined;
  const onCompositionStart = ({ target }: Event): void => {
    composition = { input: target, binding: binding.value, shown: state.value };
  };

  whenMounted(() =>
    watch(
      binding,
      (current, _, onCleanup) => {
        const stop = current.listen(changed);
        globalThis.addEventListener?.('compositionstart', onCompositionStart, true);
        onCleanup(() => {
          globalThis.removeEventListener?.('compositionstart', onCompositionStart, true);
          stop();
        });
        changed();
      },
      { immediate: true },
    ),
  );

  function set(value: unknown): void {
    const { event } = globalThis;
    const composed = event?.target === composition?.input ? composition : undefined;
    composition = undefined;
    // A store that has opened in the meantime is still that member's.
    const target = composed?.binding.owner ? composed.binding : binding.value;
    target.edit(value, event, composed?.shown);
    changed();
  }

  return {
    value: computed({ get: () => state.value.value, set }),
    error: computed(() => state.value.error),
    loading: computed(() => state.value.loading),
  };
}

/** A server mounts nothing. What `start` watches ends with the scope that is current now. */
function whenMounted(start: () => unknown): void {
  const [instance, scope] = [getCurrentInstance(), getCurrentScope()];
  if (!instance || instance.isMounted) start();
  else onMounted(() => scope?.active && scope.run(start));
}
