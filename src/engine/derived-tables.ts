import type { Draft } from '../storage/draft.js';

/** What is kept in step with the quads, in the same commit, whichever call changes them. */
const MAINTAINERS: readonly NonNullable<Draft['onQuadsChanged']>[] = [];

export function withDerivedTables(draft: Draft): Draft {
  draft.onQuadsChanged = async (_, change) => {
    for (const maintain of MAINTAINERS) await maintain(draft, change);
  };
  return draft;
}
