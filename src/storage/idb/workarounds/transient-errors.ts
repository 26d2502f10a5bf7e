/** The failures of IndexedDB after which the same transaction succeeds if it is run again. */
import { isChromium } from '../../../tasks/browsers.js';
import { errorName } from '../errors.js';

/**
 * Workaround: browsers drop connections without a word, as Safari does to a tab in the background, and then fail
 * the next transaction. Remove when the oldest supported Safari keeps its connections, or fires `close` first.
 */
export function isLostConnection(error: unknown): boolean {
  return errorName(error) === 'InvalidStateError' || errorName(error) === 'UnknownError';
}

/**
 * Workaround: Chromium aborts the transaction of a frozen tab once another tab has waited a minute for it. Remove
 * when the oldest supported Chrome lets a tab's transactions end before it freezes the tab.
 */
export function isFrozenTabAbort(error: unknown): boolean {
  return errorName(error) === 'TimeoutError';
}

/** A deadline for transactions that lets Chromium's minute pass first. It goes with `isFrozenTabAbort`. */
export function outlastFrozenTab(deadlineMs: number): number {
  return isChromium() ? 2.5 * deadlineMs : deadlineMs;
}
