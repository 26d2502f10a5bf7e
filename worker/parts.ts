/**
 * Fetches and links the parts of the split worker: a file for each feature, and for code that features share.
 *
 * Apps' bundlers cannot all split a worker, but they all copy a file and rename it. So no part imports another by name.
 * The build turns each into a call of `define`, and each `import()` of a feature into a call of `load`. An id is
 * the hash of the build, a slash, and the name of the part.
 */

type Exports = Record<string, unknown>;
type Factory = (use: (id: string) => Exports) => Exports;

export class Parts {
  private readonly factories = new Map<string, Factory>();
  private readonly linked = new Map<string, Exports>();
  private readonly attempts = new Map<string, number>();

  constructor(
    private readonly urlOf: (name: string) => string,
    private readonly runScript: (url: string) => Promise<unknown>,
  ) {}

  define(id: string, factory: Factory): void {
    if (!this.factories.has(id)) this.factories.set(id, factory);
  }

  /** Resolves to the exports of a part. `needs` are all the parts that it uses, so that they are fetched at once. */
  async load(id: string, ...needs: string[]): Promise<Exports> {
    await Promise.all([id, ...needs].map((part) => this.fetch(part)));
    return this.use(id);
  }

  private readonly use = (id: string): Exports => {
    if (!this.linked.has(id)) this.linked.set(id, this.factories.get(id)!(this.use));
    return this.linked.get(id)!;
  };

  private async fetch(id: string): Promise<void> {
    if (this.factories.has(id)) return;
    const url = this.urlOf(id.split('/')[1]);
    const attempts = this.attempts.get(id) ?? 0;
    this.attempts.set(id, attempts + 1);
    // A browser remembers a failed or hanging import by its URL. A fragment makes that new, and still matches a cached response.
    await this.runScript(attempts === 0 ? url : `${url}#${attempts}`);
    if (!this.factories.has(id)) throw new Error(`${url} is of another version of Sixfold`);
  }
}
