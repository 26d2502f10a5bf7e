import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { Emitter } from '../../src/rdfjs/emitter.js';

function exercise(emitter) {
  const log = [];
  const note = (name) =>
    function (...args) {
      log.push([name, this === emitter, ...args]);
    };
  const twice = note('twice');
  emitter.on('a', twice).once('a', note('once')).addListener('a', twice).on('b', note('b'));
  emitter.prependListener('a', note('early')).prependOnceListener('a', () => emitter.off('a', twice));
  log.push(emitter.listenerCount('a'), emitter.emit('a', 1, 2), emitter.emit('a', 3), emitter.emit('c'));
  log.push(
    emitter
      .removeListener('a', () => {})
      .listeners('a')
      .indexOf(twice),
  );
  log.push(emitter.removeAllListeners('a').eventNames(), emitter.removeAllListeners().emit('b'));
  return log;
}

test("listeners are called, added and removed as Node's are", () => {
  expect(exercise(new Emitter())).toEqual(exercise(new EventEmitter()));
});

test('an error without a listener is thrown', () => {
  expect(() => new Emitter().emit('error', new Error('Unheard.'))).toThrow('Unheard.');
});
