import { h } from './dom.js';
import { isCancellation, messageOf } from './errors.js';

/** A line that tells how something went, to screen readers too. */
export class StatusLine {
  readonly element = h('p', { class: 'status', role: 'status' });

  say(text: string): void {
    this.element.textContent = text;
    this.element.classList.remove('failed');
  }

  readonly fail = (error: unknown): void => {
    if (isCancellation(error)) return this.say('Cancelled.');
    this.say(messageOf(error));
    this.element.classList.add('failed');
  };
}
