import { lookUp } from '../../../storage/index.js';
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import type { Kept, ObjectBatch } from '../../protocol.js';
import { keyOfObject } from '../read/assemble.js';
import type { Finder, Member } from '../read/members.js';

/** A member that a subscription keeps from one run to the next. */
interface KeptMember extends Member {
  /** Where it is in the page's array, and what it reads as there. Undefined before the offset. */
  shown?: { place: number; readonly key: string };
}

/** What the page has of a subscription after one run, so that the next sends only the objects that differ. */
export class Shown {
  /** The members up to the limit, those before the offset included. They hold no objects. */
  readonly window: KeptMember[] = [];
  private count = 0;
  private byTerm: Map<EncodedTerm, KeptMember> | undefined;

  constructor(private previous: Shown | undefined) {}

  hide(members: readonly KeptMember[]): void {
    for (const member of members) {
      member.object = member.shown = undefined;
      this.window.push(member);
    }
  }

  /** Adds to `entries` what the page needs for the next members of the result. */
  async show(finder: Finder, members: readonly KeptMember[], entries: ObjectBatch['entries']): Promise<void> {
    const fresh = members.filter(({ shown }) => !shown);
    await refreshIds(
      finder,
      fresh.filter(({ object }) => !object),
    );
    const objects = await finder.objectsOf(fresh);
    const earlier = this.previous?.shownOf(fresh);
    let next = 0;
    for (const member of members) {
      let from = member.shown?.place;
      if (from === undefined) {
        const object = objects[next++];
        const key = keyOfObject(object);
        const old = earlier?.get(member.term);
        if (old?.key === key) from = old.place;
        else entries.push(object);
        member.shown = { place: 0, key };
        member.object = undefined;
      }
      const last = entries.at(-1) as Kept | object | undefined;
      if (from !== undefined && Array.isArray(last) && last[0] + last[1] === from) last[1]++;
      else if (from !== undefined) entries.push([from, 1]);
      member.shown!.place = this.count++;
      this.window.push(member);
    }
  }

  finish(): this {
    this.previous = undefined;
    return this;
  }

  /** What it showed for some members. The usual single edit is spared an index of the whole window. */
  private shownOf(members: readonly Member[]): Map<EncodedTerm, KeptMember['shown']> {
    if (members.length === 1) {
      const [{ term }] = members;
      return new Map([[term, this.window.find((old) => old.term === term)?.shown]]);
    }
    if (members.length > 0) this.byTerm ??= new Map(this.window.map((old) => [old.term, old]));
    return new Map(members.map(({ term }) => [term, this.byTerm!.get(term)?.shown]));
  }
}

/** A member may have been kept since before a compaction. */
async function refreshIds({ graphs }: Finder, members: readonly Member[]): Promise<void> {
  if (members.length === 0) return;
  const ids = await lookUp(
    graphs.matching.tables,
    members.map(({ term }) => term),
  );
  members.forEach((member, at) => (member.id = ids[at]));
}
