import { encodeBlank, type EncodedTerm } from '../../terms/encoded-term.js';
import { newScope, RANDOM_LABEL_LENGTH } from '../../terms/random-label.js';
import { flatCopy } from './flat-copy.js';

const SCOPED = new RegExp(`^b[a-z2-7]{${RANDOM_LABEL_LENGTH}}_`);
export const SCOPE_LENGTH = RANDOM_LABEL_LENGTH + 2;

/** Bounds the memory of one load. Labels of further scopes are treated like any other label. */
const MAX_SWAPPED_SCOPES = 2 ** 16;

/**
 * Names the blank nodes of one document. A fresh label is a random scope followed by the document's label, so no
 * table of labels is needed. A label that has a scope already gets another in its place, which keeps labels from
 * growing with each dump and load. All scopes differ, so distinct labels stay distinct.
 */
export class BlankLabels {
  private readonly labelledScope = newScope();
  private readonly anonymousScope = newScope();
  private readonly swappedScopes = new Map<string, string>();
  private anonymousCount = 0;

  constructor(private readonly mode: 'fresh' | 'keep') {}

  labelled(label: string): EncodedTerm {
    if (this.mode === 'keep') return encodeBlank(label);
    const swapped = SCOPED.test(label) ? this.swap(label.slice(0, SCOPE_LENGTH)) : undefined;
    return encodeBlank(swapped ? swapped + label.slice(SCOPE_LENGTH) : this.labelledScope + label);
  }

  /** Fresh in either mode: the document gives no label to keep. */
  anonymous(): EncodedTerm {
    return encodeBlank(this.anonymousScope + this.anonymousCount++);
  }

  private swap(scope: string): string | undefined {
    let swapped = this.swappedScopes.get(scope);
    if (swapped === undefined && this.swappedScopes.size < MAX_SWAPPED_SCOPES) {
      swapped = newScope();
      this.swappedScopes.set(flatCopy(scope), swapped);
    }
    return swapped;
  }
}
