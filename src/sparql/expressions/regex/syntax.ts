/** A parsed regular expression. Its leaves are JavaScript patterns for the `u` flag that cannot backtrack. */
export type Node =
  /** A `character` takes one code point, and an `assertion` none. */
  | { readonly type: 'character' | 'assertion'; readonly source: string }
  | { readonly type: 'sequence' | 'choice'; readonly items: readonly Node[] }
  | { readonly type: 'group'; readonly number: number; readonly body: Node }
  | { readonly type: 'backReference'; readonly number: number }
  | Repeat;

export interface Repeat {
  readonly type: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  readonly greedy: boolean;
}

export interface Pattern {
  readonly root: Node;
  readonly groupCount: number;
  readonly hasBackReference: boolean;
  readonly ignoreCase: boolean;
}

export interface Match {
  readonly start: number;
  /** The matched text, and then that of each group that took part. */
  readonly groups: readonly (string | undefined)[];
}

export const TEXT_START: Node = { type: 'assertion', source: '^' };

export function canBeEmpty(node: Node): boolean {
  switch (node.type) {
    case 'character':
      return false;
    case 'sequence':
      return node.items.every(canBeEmpty);
    case 'choice':
      return node.items.some(canBeEmpty);
    case 'group':
      return canBeEmpty(node.body);
    case 'repeat':
      return node.min === 0 || canBeEmpty(node.body);
    default:
      return true;
  }
}
