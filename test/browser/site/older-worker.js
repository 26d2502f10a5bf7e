// Greets the page as the worker of the first release does.
postMessage('sixfold: ready, protocol 1');
