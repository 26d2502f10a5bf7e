/** Short messages in the corner of the window. */
import { byId, h } from './dom.js';
import { messageOf } from './errors.js';
import { icon } from './icons.js';

const LIFETIME_MS = 8000;

interface NoticeOptions {
  action?: { label: string; run(): unknown };
  isError?: boolean;
  /** Keeps it until it is dismissed, as errors are. */
  stays?: boolean;
}

export function notify(text: string, { action, isError = false, stays = isError }: NoticeOptions = {}): void {
  const act = action && h('button', { class: 'quiet' }, action.label);
  const dismiss = h('button', { class: 'icon-button', 'aria-label': 'Dismiss' }, icon('close'));
  const notice = h(
    'div',
    { class: isError ? 'notice failed' : 'notice', role: isError && 'alert', 'data-passing': !stays },
    h('p', {}, text),
    act,
    dismiss,
  );
  dismiss.onclick = () => notice.remove();
  act?.addEventListener('click', () => {
    notice.remove();
    Promise.resolve(action?.run()).catch(reportFailure);
  });

  const list = byId('notices');
  list.querySelector('[data-passing]')?.remove();
  list.append(notice);
  const expire = (): void => {
    if (notice.matches(':hover, :focus-within')) setTimeout(expire, LIFETIME_MS);
    else notice.remove();
  };
  if (!stays) setTimeout(expire, LIFETIME_MS);
}

export function reportFailure(error: unknown): void {
  notify(messageOf(error), { isError: true });
}
