// The real worker, which also tells how many of its broadcast channels are open.
const open = new Set();
globalThis.BroadcastChannel = class extends BroadcastChannel {
  constructor(name) {
    super(name);
    open.add(this);
  }

  close() {
    open.delete(this);
    super.close();
  }
};
addEventListener('message', ({ data }) => data === 'count' && postMessage({ openChannels: open.size }));
await import('/dist/worker.js');
