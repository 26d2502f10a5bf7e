import { sealError } from '../errors/envelope.js';
import { SixfoldError } from '../errors/error.js';
import { parsePath } from '../rpc/operations.js';
import type { Host } from '../rpc/protocol.js';
import type { SavedWrite, WriteQueue } from '../storage/index.js';
import { Task } from '../tasks/task.js';
import { Call } from './call.js';
import type { Features } from './features.js';
import { storeScope } from './scope.js';
import type { Session } from './session.js';

/** The app that could have answered is gone. */
const nobody: Host = async () => ({
  error: sealError(
    new SixfoldError('ABORTED', 'This write needed its page, which was left. Nothing was changed.'),
  ),
});

/** Runs the operations of writes that another connection's page saved. They commit through `queue`, in order. */
export function replay(
  session: Session,
  features: Features,
  writes: readonly SavedWrite[],
  queue: WriteQueue,
): Promise<unknown>[] {
  const scope = storeScope(queue, features, () => session.storage.revisions.retainLatest());
  const names = new Set(writes.map(({ operation }) => parsePath(operation)[0]));
  const loaded = Promise.all([...names].map((name) => features.load(name, new Task())));
  return writes.map(async ({ number, operation, request }) => {
    await loaded;
    const [feature, , name] = parsePath(operation);
    const call = new Call(number, session, features, request, nobody, scope);
    return features.peek(feature)!.writes![name](call as never, request as never);
  });
}
