import type { Channel } from '../rpc/channel.js';
import { isChromium, isWebKit } from '../tasks/browsers.js';
import { ignore } from '../tasks/serial.js';
import { core } from './operations.js';
import type { WriteSaver } from './write-saver.js';

/**
 * Workaround: the back/forward cache freezes a worker wherever it is, and with its locks. In WebKit an open IndexedDB
 * transaction then blocks the database for every tab, and Chromium 156 crashes the tab if such a worker is granted a lock
 * in the middle of a script. So once a navigation has begun, small writes are saved and wait for this long. Remove when
 * `npm run test:leaving` passes without it.
 */
const NAVIGATION_MS = 1000;

/** Tells the engine and the saver when the page is frozen or left, and when it is back: a worker gets no such events. */
export function relayLifecycle(channel: Channel, saver: WriteSaver): void {
  // Capturing comes before the app's own listeners, which may write.
  const options = { signal: channel.ended, capture: true };
  let wasPaused = false;
  const relay = (isPaused: boolean) => (): void => {
    // `freeze` follows `pagehide`, and a second message would take the held writes along.
    if (isPaused && wasPaused) return;
    wasPaused = isPaused;
    channel.call(core.read('setPaused'), { isPaused }).catch(ignore);
    if (isPaused) saver.leave();
    else saver.comeBack();
  };
  const pauseStorage = (ms: number) => (): void =>
    void channel.call(core.read('pauseStorage'), { ms }).catch(ignore);
  if (isWebKit() || isChromium()) {
    addEventListener('beforeunload', () => saver.save(), options);
    addEventListener('beforeunload', pauseStorage(NAVIGATION_MS), options);
    addEventListener('pageshow', pauseStorage(0), options);
  }
  document.addEventListener('freeze', relay(true), options);
  document.addEventListener('resume', relay(false), options);
  document.defaultView?.addEventListener('pagehide', relay(true), options);
  document.defaultView?.addEventListener('pageshow', relay(false), options);
}
