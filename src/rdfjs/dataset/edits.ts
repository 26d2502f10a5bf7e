import type { Row } from './term-ids.js';

interface Edit {
  readonly row: Row;
  isPresent: boolean;
  /** Whether the quad was there when the dataset was made, or after the last save that was committed. */
  isSaved: boolean;
  /** How many saves that have it are under way. */
  saves: number;
}

interface RowChanges {
  readonly added: Row[];
  readonly removed: Row[];
}

/** The changes of one save. */
interface PendingSave extends RowChanges {
  /** Only the first call counts. */
  end(isCommitted: boolean): void;
}

function toChanges(edits: readonly Edit[]): RowChanges {
  const rows = (isPresent: boolean): Row[] =>
    edits.filter((edit) => edit.isPresent === isPresent).map(({ row }) => row);
  return { added: rows(true), removed: rows(false) };
}

/** How a dataset differs from what it last read or saved. */
export class Edits {
  private readonly edits = new Map<string, Edit>();

  /** Precondition: the row has just come or gone. */
  record(row: Row, isPresent: boolean): void {
    const key = row.join();
    const edit = this.edits.get(key) ?? { row, isPresent, isSaved: !isPresent, saves: 0 };
    edit.isPresent = isPresent;
    this.edits.set(key, edit);
    this.dropIfSettled(edit);
  }

  changes(): RowChanges {
    return toChanges([...this.edits.values()].filter(({ isPresent, isSaved }) => isPresent !== isSaved));
  }

  /** Includes the rows of the saves that are under way, so it is right whether those are committed or not. */
  startSave(): PendingSave {
    const edits = [...this.edits.values()];
    const sent = edits.map(({ isPresent }) => isPresent);
    const changes = toChanges(edits);
    for (const edit of edits) edit.saves++;
    const end = (isCommitted: boolean): void =>
      edits.splice(0).forEach((edit, at) => {
        edit.saves--;
        if (isCommitted) edit.isSaved = sent[at];
        this.dropIfSettled(edit);
      });
    return { ...changes, end };
  }

  private dropIfSettled({ row, isPresent, isSaved, saves }: Edit): void {
    if (saves === 0 && isPresent === isSaved) this.edits.delete(row.join());
  }
}
