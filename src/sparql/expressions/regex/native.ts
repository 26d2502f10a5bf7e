/** Runs a pattern as a JavaScript `RegExp`, which is fast but cannot be stopped, and says when that is safe. */
import { MAX_TERM_LENGTH } from '../../../terms/grammar.js';
import { canBeEmpty, type Match, type RegexNode, type ParsedRegex, TEXT_START } from './syntax.js';

/** The steps that a search may take at worst: a few milliseconds. */
const MAX_STEPS = 2 ** 22;

/** A pattern that takes no more steps than this at each offset is safe on any text. */
const MAX_STEPS_PER_OFFSET = 256;

/** Engines refuse to compile very large patterns. */
const MAX_SOURCE_LENGTH = 20_000;

/** Upper bounds on backtracking: in how many ways a node can match at one offset, and the steps to try them all. */
interface Cost {
  readonly ways: number;
  readonly steps: number;
}

const UNSAFE: Cost = { ways: Infinity, steps: Infinity };

function costOf(node: RegexNode, length: number): Cost {
  switch (node.type) {
    case 'character':
    case 'assertion':
      return { ways: 1, steps: 1 };
    case 'backReference':
      return UNSAFE;
    case 'group':
      return costOf(node.body, length);
    case 'sequence':
    case 'choice':
      return node.items
        .map((item) => costOf(item, length))
        .reduce(node.type === 'choice' ? either : both, { ways: node.type === 'choice' ? 0 : 1, steps: 1 });
    case 'repeat': {
      // JavaScript has rules of its own for empty rounds and for groups in loops, and a result must not depend on
      // which engine found it.
      if (canBeEmpty(node.body) || (node.max > 1 && hasOptionalGroup(node.body))) return UNSAFE;
      const { ways, steps } = costOf(node.body, length);
      const rounds = Math.min(node.max, length);
      const paths = ways ** rounds;
      return { ways: paths * (Math.max(rounds - node.min, 0) + 1), steps: paths * (rounds + 1) * steps };
    }
  }
}

function either(a: Cost, b: Cost): Cost {
  return { ways: a.ways + b.ways, steps: a.steps + b.steps };
}

function both(a: Cost, b: Cost): Cost {
  return { ways: a.ways * b.ways, steps: a.steps + a.ways * b.steps };
}

/** Whether a match of the node can leave out one of its groups. */
function hasOptionalGroup(node: RegexNode, optional = false): boolean {
  if (node.type === 'group') return optional || hasOptionalGroup(node.body);
  if (node.type === 'repeat') return hasOptionalGroup(node.body, true);
  return (
    'items' in node && node.items.some((item) => hasOptionalGroup(item, optional || node.type === 'choice'))
  );
}

function sourceOf(node: RegexNode): string {
  switch (node.type) {
    case 'character':
    case 'assertion':
      return node.source;
    case 'backReference':
      return `(?:\\${node.number})`;
    case 'group':
      return `(${sourceOf(node.body)})`;
    case 'sequence':
      return node.items.map(sourceOf).join('');
    case 'choice':
      return `(?:${node.items.map(sourceOf).join('|')})`;
    case 'repeat': {
      const [min, max] = [node.min, node.max].map((count) => Math.min(count, MAX_TERM_LENGTH + 1));
      return `(?:${sourceOf(node.body)}){${min},${max > MAX_TERM_LENGTH ? '' : max}}${node.greedy ? '' : '?'}`;
    }
  }
}

function longestSafeText(root: RegexNode): number {
  const anchored = root.type === 'sequence' && root.items[0] === TEXT_START;
  if (costOf(root, MAX_TERM_LENGTH).steps <= MAX_STEPS_PER_OFFSET) return Infinity;
  let safe = -1;
  for (let length = 16; length <= MAX_TERM_LENGTH; length *= 2) {
    if (!(costOf(root, length).steps * (anchored ? 1 : length) <= MAX_STEPS)) break;
    safe = length;
  }
  return safe;
}

export class NativeMatcher {
  /** The length of the longest text that may be searched; -1 if none may. */
  readonly safeLength: number;
  private readonly source: string;
  private readonly flags: string;
  private tester: RegExp | undefined;
  private finder: RegExp | undefined;

  constructor({ root, ignoreCase }: ParsedRegex) {
    this.source = sourceOf(root);
    this.flags = ignoreCase ? 'iu' : 'u';
    this.safeLength = this.source.length > MAX_SOURCE_LENGTH ? -1 : longestSafeText(root);
  }

  test(text: string): boolean {
    return (this.tester ??= new RegExp(this.source, this.flags)).test(text);
  }

  *matches(text: string): Generator<Match> {
    for (const match of text.matchAll((this.finder ??= new RegExp(this.source, `${this.flags}g`)))) {
      yield { start: match.index, groups: match };
    }
  }
}
