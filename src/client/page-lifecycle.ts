import type { Channel } from '../rpc/channel.js';
import { ignore } from '../tasks/serial.js';
import { core } from './operations.js';
import type { WriteSaver } from './write-saver.js';

/** Tells the engine and the saver when the page is frozen or left, and when it is back: a worker gets no such events. */
export function relayLifecycle(channel: Channel, saver: WriteSaver): void {
  // Capturing comes before the app's own listeners, which may write.
  const options = { signal: channel.ended, capture: true };
  const relay = (isPaused: boolean) => (): void => {
    channel.call(core.read('setPaused'), { isPaused }).catch(ignore);
    if (isPaused) saver.leave();
    else saver.comeBack();
  };
  document.addEventListener('freeze', relay(true), options);
  document.addEventListener('resume', relay(false), options);
  document.defaultView?.addEventListener('pagehide', relay(true), options);
  document.defaultView?.addEventListener('pageshow', relay(false), options);
}
