/** A parsed regular expression. Its leaves are JavaScript patterns for the `u` flag that cannot backtrack. */
export type RegexNode =
  /** A `character` takes one code point, and an `assertion` none. */
  | { readonly type: 'character' | 'assertion'; readonly source: string }
  | { readonly type: 'sequence' | 'choice'; readonly items: readonly RegexNode[] }
  | { readonly type: 'group'; readonly number: number; readonly body: RegexNode }
  | { readonly type: 'backReference'; readonly number: number }
  | Repeat;

export interface Repeat {
  readonly type: 'repeat';
  readonly body: RegexNode;
  readonly min: number;
  readonly max: number;
  readonly greedy: boolean;
}

export interface ParsedRegex {
  readonly root: RegexNode;
  readonly groupCount: number;
  readonly hasBackReference: boolean;
  readonly ignoreCase: boolean;
}

export interface Match {
  readonly start: number;
  /** The matched text, and then that of each group that took part. */
  readonly groups: readonly (string | undefined)[];
}

export const TEXT_START: RegexNode = { type: 'assertion', source: '^' };

export function canBeEmpty(node: RegexNode): boolean {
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
