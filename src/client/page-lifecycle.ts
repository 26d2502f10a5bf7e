import type { Channel } from '../rpc/channel.js';
import { isWebKit } from '../tasks/browsers.js';
import { ignore } from '../tasks/serial.js';
import { core } from './operations.js';
import type { WriteSaver } from './write-saver.js';

/**
 * Workaround: a worker that WebKit suspends or ends in the middle of an IndexedDB transaction can block the database
 * for every tab. So none starts for this long once a navigation has begun. The writes that wait are saved if the page
 * is left by then. Remove with `dismiss.ts`.
 */
const NAVIGATION_MS = 1000;

/** Tells the engine and the saver when the page is frozen or left, and when it is back: a worker gets no such events. */
export function relayLifecycle(channel: Channel, saver: WriteSaver): void {
  // Capturing comes before the app's own listeners, which may write.
  const options = { signal: channel.ended, capture: true };
  const relay = (isPaused: boolean) => (): void => {
    channel.call(core.read('setPaused'), { isPaused }).catch(ignore);
    if (isPaused) saver.leave();
    else saver.comeBack();
  };
  const pauseStorage = (ms: number) => (): void =>
    void channel.call(core.read('pauseStorage'), { ms }).catch(ignore);
  if (isWebKit()) {
    addEventListener('beforeunload', pauseStorage(NAVIGATION_MS), options);
    addEventListener('pageshow', pauseStorage(0), options);
  }
  document.addEventListener('freeze', relay(true), options);
  document.addEventListener('resume', relay(false), options);
  document.defaultView?.addEventListener('pagehide', relay(true), options);
  document.defaultView?.addEventListener('pageshow', relay(false), options);
}
