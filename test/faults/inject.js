/** Makes IndexedDB fail on cue. */
import { IDBTransaction } from 'fake-indexeddb';

/** The name of the `DOMException` of each kind of fault. */
const ERRORS = {
  abort: 'AbortError',
  quota: 'QuotaExceededError',
  'lost connection': 'UnknownError',
  timeout: 'TimeoutError',
  // Every later step fails too, so nothing can be cleaned up: to the database, a crash.
  outage: 'AbortError',
  // Every later transaction that writes fails too.
  'full disk': 'QuotaExceededError',
};

const takeStep = IDBTransaction.prototype._start;

/**
 * Counts steps, each a request or the commit of a transaction, and fails the one numbered `at`, from 0.
 * Gives `{ steps, hasStruck, stop }`.
 */
export function injectFault(kind, at) {
  const fault = { steps: 0, hasStruck: false, stop: () => void (IDBTransaction.prototype._start = takeStep) };
  const strikes = ({ mode }) => {
    const step = fault.steps++;
    if (kind === 'full disk') return step >= at && mode === 'readwrite';
    return kind === 'outage' ? step >= at : step === at;
  };

  IDBTransaction.prototype._start = function () {
    if (this._state === 'finished' || !strikes(this)) return takeStep.call(this);
    fault.hasStruck = true;
    const next = this._requests.find(({ request }) => request.readyState !== 'done');
    if (kind === 'lost connection') {
      const open = this.db._rawDatabase.transactions.filter(
        ({ db, _state }) => db === this.db && _state !== 'finished',
      );
      for (const transaction of open) transaction._abort(ERRORS[kind]);
      this.db.close();
    } else if (next && kind !== 'timeout') {
      next.operation = () => {
        throw new DOMException('Injected.', ERRORS[kind]);
      };
    } else {
      this._abort(ERRORS[kind]);
    }
    return takeStep.call(this);
  };
  return fault;
}
