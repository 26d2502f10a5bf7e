import { maintainTextIndex } from '../search/text-index.js';
import { checkTextIndex } from '../search/verify.js';
import type { Draft, TableCheck } from '../storage/index.js';
import { recordEdits } from '../sync/replica/edits.js';
import { checkEdits } from '../sync/replica/verify.js';

/** What is kept in step with the quads, in the same commit, whichever call changes them. */
const MAINTAINERS: readonly NonNullable<Draft['onQuadsChanged']>[] = [maintainTextIndex, recordEdits];

/** How `verify` checks what they keep. */
export const DERIVED_CHECKS: readonly TableCheck[] = [checkTextIndex, checkEdits];

export function withDerivedTables(draft: Draft): Draft {
  draft.onQuadsChanged = async (_, change) => {
    for (const maintain of MAINTAINERS) await maintain(draft, change);
  };
  return draft;
}
