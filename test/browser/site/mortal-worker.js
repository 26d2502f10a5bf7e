// The real worker, which also dies when told to.
import '/dist/worker.js';

new BroadcastChannel('mortal-worker').onmessage = ({ data }) => {
  if (data === 'close') self.close();
  else throw new Error('This worker crashes on purpose.');
};
