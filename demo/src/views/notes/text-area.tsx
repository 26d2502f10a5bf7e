import { type ComponentProps, type ReactNode, useLayoutEffect, useRef } from 'react';

type Props = Omit<ComponentProps<'textarea'>, 'value' | 'onChange'> & {
  value: string;
  onChange(event: { target: { value: string } }): void;
};

/** Replaces only the part that differs, which keeps the caret where it belongs. */
function patch(area: HTMLTextAreaElement, next: string): void {
  const { value: old, selectionEnd } = area;
  if (old === next) return;
  const shared = Math.min(old.length, next.length);
  let [head, tail] = [0, 0];
  while (head < shared && old[head] === next[head]) head++;
  while (tail < shared - head && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
  const end = old.length - tail;
  const isAtCaret = head <= selectionEnd && selectionEnd <= end;
  area.setRangeText(next.slice(head, next.length - tail), head, end, isAtCaret ? 'end' : 'preserve');
}

/** A `<textarea>` whose caret does not jump to the end when an undo or another tab changes the text. */
export function TextArea({ value, onChange, ...props }: Props): ReactNode {
  const area = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => patch(area.current!, value), [value]);
  return (
    <textarea
      ref={area}
      rows={1}
      dir="auto"
      onInput={({ currentTarget }) => onChange({ target: currentTarget })}
      {...props}
    />
  );
}
