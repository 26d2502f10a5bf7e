import { h } from './dom.js';

/** Asks before something that cannot be undone. */
export function confirmRemoval(question: string, consequence: string, verb = 'Remove'): Promise<boolean> {
  const dialog = h(
    'dialog',
    { 'aria-label': question },
    h('h2', {}, question),
    h('p', {}, consequence),
    h(
      'form',
      { method: 'dialog', class: 'row' },
      h('button', { autofocus: true }, 'Keep'),
      h('button', { class: 'danger', value: 'yes' }, verb),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    };
  });
}
