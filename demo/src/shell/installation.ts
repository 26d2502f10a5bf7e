import { registerSW } from 'virtual:pwa-register';
import { button } from '../ui/controls.js';
import { byId } from '../ui/dom.js';
import { notify } from '../ui/notices.js';

/** Caches the app for use offline, and offers new versions and installation. */
export function setUpInstallation(): void {
  const update = registerSW({
    // Reloading unasked could lose an edit or a load.
    onNeedRefresh: () =>
      notify('A new version is ready.', { action: { label: 'Reload', run: () => update() }, stays: true }),
  });

  const install = button('Install', () => offer?.prompt().finally(() => install.remove()), {
    class: 'quiet',
  });
  let offer: (Event & { prompt(): Promise<unknown> }) | undefined;
  addEventListener('beforeinstallprompt', (event) => {
    event.preventDefault();
    offer = event as typeof offer;
    byId('tools').prepend(install);
  });
  addEventListener('appinstalled', () => install.remove());
}
