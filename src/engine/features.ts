/** The one interface through which a feature joins the engine, and the registry that loads each on first use. */
import { messageOf } from '../errors/describe.js';
import { CodeUnavailable } from '../errors/error.js';
import type { CallSignature, StreamSignature } from '../rpc/operations.js';
import { hasSettings, type QuadsListener, type TableCheck, type Tables } from '../storage/index.js';
import type { Task } from '../tasks/task.js';
import { withDeadline } from '../tasks/timers.js';

/** A request that neither arrives nor fails must not hold up a write for ever. */
const LOAD_MS = 30_000;

/** Tables that a feature keeps in step with the quads, in the same commit, whichever call changes them. */
export interface DerivedTables {
  readonly maintain: QuadsListener;
  /** How `verify` checks them. */
  readonly check: TableCheck;
}

/** What a feature's `feature.ts` exports. */
export interface Feature {
  readonly reads?: Readonly<Record<string, CallSignature | StreamSignature>>;
  readonly writes?: Readonly<Record<string, CallSignature | StreamSignature>>;
  readonly derivedTables?: DerivedTables;
  /** Anything else is for other features, which get it through `Features.load`. */
  readonly [offered: string]: unknown;
}

/** What the engine knows of a feature before it has its code. */
export interface FeatureEntry {
  /** Names it in an error message. */
  readonly title: string;
  /** For a feature with derived tables: a store has them while it has a setting of this group. */
  readonly settingsGroup?: string;
  /** The feature, or the function that fetches it. */
  readonly code: Feature | (() => Promise<Feature>);
}

export type Catalog = Readonly<Record<string, FeatureEntry>>;

export class Features {
  private readonly loaded = new Map<string, Feature>();
  private readonly loading = new Map<string, Promise<Feature>>();
  private readonly deriving: readonly string[];

  constructor(private readonly catalog: Catalog) {
    for (const [name, { code }] of Object.entries(catalog))
      if (typeof code !== 'function') this.loaded.set(name, code);
    this.deriving = Object.keys(catalog).filter((name) => catalog[name].settingsGroup);
  }

  has(name: string): boolean {
    return Object.hasOwn(this.catalog, name);
  }

  /** Undefined until it is loaded. */
  peek(name: string): Feature | undefined {
    return this.loaded.get(name);
  }

  /** Rejects with `NETWORK` if the feature cannot be fetched, and then tries again the next time. */
  async load<Module extends Feature>(name: string, task: Task): Promise<Module> {
    return (this.peek(name) ?? (await task.race(this.fetch(name)))) as Module;
  }

  /** The derived tables that a store may have. Their features are loaded first, if it does have them. */
  async derivedTablesOf(tables: Tables, task: Task): Promise<DerivedTables[]> {
    const derived: DerivedTables[] = [];
    for (const name of this.deriving) {
      const feature =
        this.peek(name) ??
        ((await hasSettings(tables, this.catalog[name].settingsGroup!)) && (await this.load(name, task)));
      if (feature) derived.push(feature.derivedTables!);
    }
    return derived;
  }

  private fetch(name: string): Promise<Feature> {
    const { title, code } = this.catalog[name];
    const attempt = async (): Promise<Feature> => {
      const timedOut = (): Error => new Error(`no answer within ${LOAD_MS / 1000} seconds`);
      try {
        const feature = await withDeadline((code as () => Promise<Feature>)(), LOAD_MS, timedOut);
        this.loaded.set(name, feature);
        return feature;
      } catch (cause) {
        throw new CodeUnavailable(
          'NETWORK',
          `Sixfold could not load its code for ${title}: ${messageOf(cause)}. Nothing was changed. ` +
            'Try again when online, or reload if the app was updated. To work offline, precache all of its scripts.',
          { cause },
        );
      }
    };
    if (!this.loading.has(name))
      this.loading.set(
        name,
        attempt().finally(() => this.loading.delete(name)),
      );
    return this.loading.get(name)!;
  }
}
