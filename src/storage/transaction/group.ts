import { sealError } from '../../errors/envelope.js';
import { hasCode } from '../../errors/error.js';
import { Task } from '../../tasks/task.js';
import { Unanswered } from '../idb/deadlines.js';
import { type Draft, GroupFull } from './draft.js';
import type { Job, WriteQueue } from './write-queue.js';

/** The most writes that share a commit, and the most quads that are merged into one pass. */
const MAX_WRITES = 2048;
const MAX_MERGED_QUADS = 1024;

/**
 * The writes that share one draft: the first of a queue, and the small ones that follow it. Each is a step that fails
 * alone. None hears of its outcome before the draft is committed, since that may rest on the writes before it.
 */
export class Group {
  private readonly members: { job: Job; result?: unknown; failure?: { error: unknown } }[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly queue: WriteQueue,
  ) {}

  /** The number of the last write. */
  get receipt(): number | undefined {
    return this.members.at(-1)?.job.write.number;
  }

  /** Throws if the first write fails. It may also end up empty, and the first write is then to be tried again. */
  async fill(first: Job, mayGrow: boolean): Promise<void> {
    const { draft, members, queue } = this;
    const task = new Task();
    await first.write.prepare?.(draft);
    const grows = mayGrow && first.mayJoin;
    const neighbours = grows ? this.mergeable(first) : [first];
    if (neighbours.length === 1) members.push({ job: first, result: await first.write.work(draft) });
    else if (!(await this.merge(neighbours, task))) return;
    while (grows && !draft.needsCheckpoint && members.length < MAX_WRITES) {
      const next = queue.takeAfter(members.at(-1)!.job, () => true);
      if (!next) return;
      const jobs = this.mergeable(next);
      if (!(await (jobs.length === 1 ? this.join(next) : this.merge(jobs, task)))) return;
      await task.pace();
    }
  }

  /** After the commit. */
  settle(): void {
    for (const { job, result, failure } of this.members) {
      if (failure) job.fail(failure.error);
      else job.succeed(result);
    }
  }

  /** After a commit that failed. Throws if the first write is to fail or to be tried again; the others stay queued. */
  recover(error: unknown): void {
    const { members } = this;
    for (const { job, result, failure } of members)
      job.tentative = failure ? { error: sealError(failure.error) } : { value: result };
    if (members.length === 1 || hasCode(error, 'CONFLICT')) throw error;
    for (const { job } of members) {
      if (error instanceof Unanswered) job.fail(error);
      else job.mayJoin = false;
    }
  }

  /** A job, and those after it that can be worked out in the same pass. */
  private mergeable(job: Job): Job[] {
    const jobs = [job];
    if (!job.mayMerge) return jobs;
    const { run, size } = job.write.merge!;
    let quads = size;
    const fits = ({ mayMerge, write: { merge } }: Job): boolean =>
      mayMerge && merge!.run === run && (quads += merge!.size) <= MAX_MERGED_QUADS;
    for (let next; (next = this.queue.takeAfter(jobs.at(-1)!, fits));) jobs.push(next);
    return jobs;
  }

  /** Returns whether the write had room. */
  private async join(job: Job): Promise<boolean> {
    const { draft } = this;
    const { task, work } = job.write;
    try {
      task.check();
      task.resume();
      this.members.push({ job, result: await draft.join(task, () => work(draft)) });
    } catch (error) {
      if (error instanceof GroupFull) return false;
      this.members.push({ job, failure: { error } });
    }
    return true;
  }

  /** Returns whether that worked. If not, the jobs stay queued, and go singly unless an empty group would help. */
  private async merge(jobs: readonly Job[], task: Task): Promise<boolean> {
    const { draft, members } = this;
    const items = jobs.map(({ write }) => write.merge!.item);
    try {
      const merged = await draft.join(
        task,
        () => jobs[0].write.merge!.run(draft, items),
        (all) => all.map(({ quads }) => quads),
      );
      merged.forEach(({ result }, at) => members.push({ job: jobs[at], result }));
      return true;
    } catch (error) {
      if (members.length === 0 || !(error instanceof GroupFull)) for (const job of jobs) job.mayMerge = false;
      return false;
    }
  }
}
