import { element } from './element.js';

/** A line of the page that tells the outcome of the latest action. */
export class StatusLine {
  readonly #line: HTMLElement;

  constructor(id: string) {
    this.#line = element(id, HTMLElement);
  }

  say(text: string): void {
    this.#line.textContent = text;
    this.#line.classList.remove('error');
  }

  fail(error: unknown): void {
    this.#line.textContent = error instanceof Error ? error.message : String(error);
    this.#line.classList.add('error');
  }
}
