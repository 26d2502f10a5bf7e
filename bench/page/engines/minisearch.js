import MiniSearch from 'minisearch';

/** MiniSearch is no store: it indexes texts on the page's thread, and keeps nothing when the page goes. */
export function open() {
  return { native: new MiniSearch({ fields: ['text'] }), close() {} };
}
