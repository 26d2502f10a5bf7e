import { type KeyboardEvent, type ReactNode, useRef } from 'react';
import { flushSync } from 'react-dom';
import { useField } from 'sixfold/react';
import type { Item } from '../../notes/model.js';
import { TOUCH, useVisit } from './hooks.js';
import { Failure, IconButton } from './parts.js';
import { TextArea } from './text-area.js';

export function Checklist({ id }: { id: string }): ReactNode {
  const { value: items = [], set, error } = useField(useVisit().notebook.notes, id, 'items', TOUCH);
  const element = useRef<HTMLElement>(null);

  const change = (at: number, changes: Partial<Item>): void =>
    set(items.with(at, { ...items[at], ...changes }));

  function setAndFocus(next: Item[], at: number): void {
    flushSync(() => set(next));
    const area = element.current!.querySelectorAll('textarea')[at];
    (area ?? element.current!.querySelector('button'))?.focus();
    area?.setSelectionRange(area.value.length, area.value.length);
  }
  const insert = (at: number): void => setAndFocus(items.toSpliced(at, 0, { text: '', done: false }), at);
  const remove = (at: number): void => setAndFocus(items.toSpliced(at, 1), Math.max(0, at - 1));

  function onKey(event: KeyboardEvent, at: number): void {
    if (event.nativeEvent.isComposing) return;
    const to = event.altKey ? { ArrowUp: at - 1, ArrowDown: at + 1 }[event.key] : undefined;
    if (event.key === 'Enter') insert(at + 1);
    else if (event.key === 'Backspace' && items[at].text === '') remove(at);
    else if (to !== undefined && items[to]) setAndFocus(items.with(at, items[to]).with(to, items[at]), to);
    else return;
    event.preventDefault();
  }

  return (
    <section className="checklist" aria-label="Checklist" ref={element}>
      <ul>
        {items.map(({ text, done }, at) => (
          <li key={at}>
            <input
              type="checkbox"
              aria-label={`Done: ${text}`}
              checked={done}
              onChange={({ target }) => change(at, { done: target.checked })}
            />
            <TextArea
              aria-label={`Item ${at + 1}`}
              value={text}
              onChange={({ target }) => change(at, { text: target.value })}
              onKeyDown={(event) => onKey(event, at)}
            />
            <IconButton name="close" label={`Remove the item ${text}`} onClick={() => remove(at)} />
          </li>
        ))}
      </ul>
      <button className="quiet" onClick={() => insert(items.length)}>
        {items.length === 0 ? 'Add a checklist' : 'Add an item'}
      </button>
      <Failure error={error} />
    </section>
  );
}
