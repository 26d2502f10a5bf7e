import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import RDFC10, { type Component, type Issuer, type Quad } from 'rdf-canonize/lib/RDFC10.js';
import { SixfoldError } from '../../errors/error.js';
import { Task } from '../../tasks/task.js';
import { compareCodePoints } from '../../terms/code-points.js';
import { type EncodedTerm, isBlankTerm, valueOfTerm } from '../../terms/encoded-term.js';
import { SharingIssuer } from './issuer.js';
import { lineOf, type Statement } from './statements.js';

/**
 * The work limit, in steps: for telling one blank node from those that look like it, and for all of them. Both grow with
 * the quads, so that data is not refused for its size alone.
 */
const maxNodeSteps = (quads: number): number => 100_000 + 4 * quads;
const maxSteps = (quads: number): number => 1_000_000 + 100 * quads;

/** Nodes that look alike hash the same short texts over and over. */
const CACHED_HASHES = 16_384;
const CACHED_LENGTH = 512;

type OwnQuad = Quad & { readonly statement: Statement };

/** The library reads only blank nodes and predicates, since the lines are written here. */
const OTHER: Component = { termType: 'NamedNode', value: '' };

/** The label is the encoded term, so none starts with the `c14n` that the library takes for a label of its own. */
const componentOf = (term: EncodedTerm): Component =>
  isBlankTerm(term) ? { termType: 'BlankNode', value: term } : OTHER;

function quadOf(statement: Statement): OwnQuad {
  const [subject, , object, graph] = statement.map(componentOf);
  const predicate: Component = { termType: 'NamedNode', value: valueOfTerm(statement[1]) };
  return { subject, predicate, object, graph, statement };
}

/** Not Web Crypto, which insecure contexts lack and which takes a task for each hash. */
const hashOf = (text: string): string => bytesToHex(sha256(utf8ToBytes(text)));

function cachingDigests(): () => { update(text: string): void; digest(): string } {
  const hashes = new Map<string, string>();
  function digest(text: string): string {
    if (text.length > CACHED_LENGTH) return hashOf(text);
    if (hashes.size === CACHED_HASHES) hashes.clear();
    let hash = hashes.get(text);
    if (!hash) hashes.set(text, (hash = hashOf(text)));
    return hash;
  }
  return () => {
    let text = '';
    return { update: (more) => void (text += more), digest: () => digest(text) };
  };
}

/** rdf-canonize's algorithm, with Sixfold's hash, lines, time slices and work limit. */
class Labeller extends RDFC10<OwnQuad> {
  private readonly task = new Task();
  private nodeSteps = 0;
  private steps = 0;

  constructor(private readonly quadCount: number) {
    super({ maxDeepIterations: Infinity, createMessageDigest: cachingDigests() });
  }

  /** The library's own drops base directions, and sorts by UTF-16 unit where RDFC-1.0 says code point. */
  override async hashFirstDegreeQuads(label: string): Promise<string> {
    const info = this.blankNodeInfo.get(label)!;
    const lines = [...info.quads].map(({ statement }) =>
      lineOf(statement, (node) => (node === label ? 'a' : 'z')),
    );
    return (info.hash = hashOf(lines.sort(compareCodePoints).join('')));
  }

  override async hashNDegreeQuads(label: string, issuer: Issuer): Promise<{ hash: string; issuer: Issuer }> {
    // The library starts at each node with an issuer of its own, and passes copies of that on to the neighbours.
    if (!(issuer instanceof SharingIssuer)) return this.startAt(label);
    this.spend(this.quadCountOf(label));
    await this.task.pace();
    return super.hashNDegreeQuads(label, issuer);
  }

  override async _yield(): Promise<void> {
    await this.task.pace();
  }

  private async startAt(label: string): Promise<{ hash: string; issuer: Issuer }> {
    const issuer = new SharingIssuer(this.spend);
    this.nodeSteps = 0;
    issuer.getId(label);
    const result = await this.hashNDegreeQuads(label, issuer);
    // Each of these that looks like this node will visit them all too. If that is too much, there is no need to try.
    const reached = result.issuer.getOldIds();
    const { hash } = this.blankNodeInfo.get(label)!;
    const starts = reached.filter((other) => this.blankNodeInfo.get(other)!.hash === hash).length;
    const visit = reached.reduce((sum, other) => sum + this.quadCountOf(other), 0);
    if (starts * visit > maxSteps(this.quadCount)) throw overLimit();
    return result;
  }

  private quadCountOf(label: string): number {
    return this.blankNodeInfo.get(label)!.quads.size;
  }

  private readonly spend = (steps: number): void => {
    this.nodeSteps += steps;
    this.steps += steps;
    if (this.nodeSteps > maxNodeSteps(this.quadCount) || this.steps > maxSteps(this.quadCount))
      throw overLimit();
  };
}

function overLimit(): SixfoldError {
  return new SixfoldError(
    'LIMIT',
    'Too many linked blank nodes look alike: telling them apart is over the work limit of canonicalisation. ' +
      'Give some of them IRIs, or values that differ.',
  );
}

/** The lines of distinct statements, with the blank node labels of RDFC-1.0. */
export async function canonicalLines(statements: readonly Statement[]): Promise<string[]> {
  const labeller = new Labeller(statements.length);
  await labeller.main(statements.map(quadOf));
  return statements.map((statement) => lineOf(statement, (node) => labeller.canonicalIssuer.getId(node)));
}
