/** Undo and redo. Every operation is a write, so that it takes its place among the app's other writes. */
import type { Call } from '../engine/call.js';
import type { Session } from '../engine/session.js';
import { sealError } from '../errors/envelope.js';
import { SixfoldError } from '../errors/error.js';
import { type HistoryQuestions, type HistorySettings, Recorder } from './engine/recorder.js';

/** By the id of the call that records. */
const recorders = new WeakMap<Session, Map<number, Recorder>>();

/** A stream of one step, which records until it is cancelled. */
async function* record(call: Call<HistoryQuestions>, settings: HistorySettings): AsyncGenerator<void, void> {
  const own = recorders.get(call.session) ?? new Map<number, Recorder>();
  const recorder = new Recorder(call, settings);
  recorders.set(call.session, own.set(call.id, recorder));
  try {
    await recorder.start();
    try {
      yield;
    } finally {
      call.tell('ended', sealError(call.task.reason));
    }
  } finally {
    own.delete(call.id);
    recorder.release();
  }
}

const operation =
  (run: (recorder: Recorder, call: Call) => Promise<boolean>) =>
  async (call: Call, { history }: { history: number }): Promise<boolean> => {
    const recorder = recorders.get(call.session)?.get(history);
    if (!recorder) throw new SixfoldError('CLOSED', 'The history is closed.');
    recorder.retain();
    return run(recorder, call).finally(() => recorder.release());
  };

export const writes = {
  record,
  undo: operation((recorder, call) => recorder.move(call, 'undo')),
  redo: operation((recorder, call) => recorder.move(call, 'redo')),
  clear: operation((recorder, call) => recorder.clear(call)),
};
