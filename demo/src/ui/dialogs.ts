import { type Child, h } from './dom.js';

/** Resolves to the value of the button that closed it. */
export function showDialog(
  title: string,
  content: Child,
  buttons: Child,
  className?: string,
): Promise<string> {
  const dialog = h(
    'dialog',
    { 'aria-label': title, class: className },
    h('h2', {}, title),
    content,
    h('form', { method: 'dialog', class: 'row' }, buttons),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue);
    };
  });
}

/** Asks before something that cannot be undone. */
export async function confirmRemoval(
  question: string,
  consequence: string,
  verb = 'Remove',
): Promise<boolean> {
  const buttons = [
    h('button', { autofocus: true }, 'Keep'),
    h('button', { class: 'danger', value: 'yes' }, verb),
  ];
  return (await showDialog(question, h('p', {}, consequence), buttons)) === 'yes';
}
