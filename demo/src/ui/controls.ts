import { type Child, h } from './dom.js';
import { icon, type IconName } from './icons.js';
import { reportFailure } from './notices.js';
import { StatusLine } from './status-line.js';

type Attributes = Parameters<typeof h>[1];

/** For fields that take code, IRIs or URLs. */
export const VERBATIM = { autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false' };

/** A button that ignores presses while `action` runs, without losing the focus, and reports its failure. */
export function button(label: Child, action: () => unknown, attributes: Attributes = {}): HTMLButtonElement {
  const key = typeof label === 'string' ? label : undefined;
  const element = h('button', { type: 'button', 'data-key': key, ...attributes }, label);
  element.onclick = async () => {
    if (element.hasAttribute('aria-disabled')) return;
    element.setAttribute('aria-disabled', 'true');
    try {
      await action();
    } catch (error) {
      reportFailure(error);
    } finally {
      element.removeAttribute('aria-disabled');
    }
  };
  return element;
}

export function iconButton(
  name: IconName,
  label: string,
  action: () => unknown,
  key = label,
): HTMLButtonElement {
  return button(icon(name), action, {
    class: 'icon-button',
    'aria-label': label,
    title: label,
    'data-key': key,
  });
}

/** A button that asks for files. */
export function filePicker(
  label: string,
  onPick: (files: File[]) => Promise<void>,
  { multiple, ...attributes }: Attributes = {},
): Child {
  const picker = h('input', { type: 'file', multiple, hidden: true });
  picker.onchange = () => {
    if (picker.files?.length) onPick([...picker.files]).catch(reportFailure);
    // Otherwise choosing the same file again would be no change.
    picker.value = '';
  };
  return [button(label, () => picker.click(), attributes), picker];
}

export const submitButton = (label: string): HTMLButtonElement => h('button', { class: 'primary' }, label);

let fields = 0;

export function field(label: string, control: HTMLElement, size: 'wide' | 'narrow' = 'wide'): HTMLElement {
  control.id = `field-${++fields}`;
  return h('div', { class: `field ${size}` }, h('label', { for: control.id }, label), control);
}

export const checkbox = (label: string, input: HTMLInputElement): HTMLElement =>
  h('label', { class: 'check' }, input, label);

/** `choices` maps each value to its label. */
export function select(choices: Record<string, string>): HTMLSelectElement {
  return h(
    'select',
    {},
    Object.entries(choices).map(([value, label]) => h('option', { value }, label)),
  );
}

/** A form that shows what `submit` throws below its fields. */
export function form(name: string, submit: () => unknown, ...children: Child[]): HTMLFormElement {
  const status = new StatusLine();
  const element = h('form', { 'aria-label': name }, children, status.element);
  let isBusy = false;
  element.onsubmit = async (event) => {
    event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    status.say('');
    try {
      await submit();
    } catch (error) {
      status.fail(error);
    } finally {
      isBusy = false;
    }
  };
  return element;
}
