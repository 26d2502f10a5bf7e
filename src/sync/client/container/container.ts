import type * as RDF from '@rdfjs/types';
import type { Caller } from '../../../client/caller.js';
import { describe, excerpt, publicUrl } from '../../../errors/describe.js';
import { hasCode, SixfoldError } from '../../../errors/error.js';
import { BOOLEAN, checkOptions } from '../../../errors/options.js';
import { toReadOptions } from '../../../formats/input/load-options.js';
import { callerOfStore } from '../../../store/internals.js';
import type { Store } from '../../../store/store.js';
import type { Public } from '../../../tasks/opaque.js';
import { encodeTerm } from '../../../terms/objects/encode.js';
import { isTerm } from '../../../terms/objects/factory.js';
import { documentUrlIn, keyOfUrl } from '../../member-urls.js';
import { keyOfConflict } from '../../shown-conflict.js';
import type { ContainerHandle } from '../../replica/containers.js';
import type { Summary } from '../../replica/summary.js';
import { choiceOf, type ContainerConflict, encodeConflict, type Resolution } from '../conflict.js';
import { Driver } from '../driver.js';
import { httpFor } from '../http.js';
import { sync } from '../operations.js';
import { checkContainerOptions, type ContainerOptions } from '../options.js';
import { type RejectedEdit, rejectedEditsOf, Synced } from '../synced.js';
import { decodeInGraph, documentConflictOf, resolveDocument } from './document-conflicts.js';
import { ContainerReplica } from './replica.js';

/** A Solid container, with each of its RDF documents as the graph that is named by its URL. */
export class Container extends Synced {
  /** The container's absolute URL. */
  readonly url: string;
  readonly #caller: Caller;
  readonly #handle: ContainerHandle;
  readonly #driver: Driver;

  /** @internal */
  constructor(caller: Caller, handle: ContainerHandle, driver: Driver) {
    super(driver);
    this.url = handle.url;
    this.#caller = caller;
    this.#handle = handle;
    this.#driver = driver;
  }

  /**
   * Empties a document's graph, and has the next push delete the document. Resolves to whether the store had such a
   * document. `url` may be relative to the container.
   */
  async remove(url: string | RDF.NamedNode): Promise<boolean> {
    const key = keyOfUrl(this.#documentUrl(url));
    const { members } = await this.#caller.call(sync.write('admitMembers'), this.#handle);
    const member = members.find(({ target }) => keyOfUrl(target.url) === key);
    if (!member || member.isRemoved) return false;
    await this.#caller.call(sync.write('beginRemoval'), { graph: member.graph, id: member.id });
    await this.#driver.changed();
    return true;
  }

  /** The pending edits that the server will not take, each with the cause. */
  rejected(): Promise<RejectedEdit[]> {
    return this.#gather(async ({ graph, id, rejected }) =>
      rejected > 0 ? rejectedEditsOf(this.#caller, { graph, id }) : [],
    );
  }

  /** The conflicts of all its documents, and those of a document that one side deleted and the other edited. */
  conflicts(): Promise<ContainerConflict[]> {
    return this.#gather(async (member) => {
      const { graph, id, conflicts, deletedBy } = member;
      const inside = conflicts > 0 ? await this.#caller.call(sync.read('listConflicts'), { graph, id }) : [];
      return [...(deletedBy ? [documentConflictOf(member)] : []), ...inside].map((conflict) =>
        decodeInGraph(conflict, member),
      );
    });
  }

  /** Decides among a conflict's values, as a local edit, and takes it off the list. One that is gone changes nothing. */
  async resolve(conflict: ContainerConflict, resolution: Resolution): Promise<void> {
    const [shown, choice, graph] = [
      encodeConflict(conflict),
      choiceOf(resolution),
      encodeTerm(conflict.graph, 'graph'),
    ];
    const member = (await this.#members()).find((other) => other.graph === graph);
    if (!member) return;
    if (member.deletedBy && keyOfConflict(documentConflictOf(member)) === keyOfConflict(shown))
      await resolveDocument(this.#caller, member, choice);
    else
      await this.#caller.call(sync.write('resolveConflict'), {
        graph,
        id: member.id,
        conflict: shown,
        choice,
      });
    await this.#driver.changed();
  }

  /** Forgets the server and what was pending. The documents' quads stay, unless `clear` is set. */
  async detach(options: { clear?: boolean } = {}): Promise<void> {
    checkOptions('detach', options, { clear: BOOLEAN });
    await this.#caller.call(sync.write('detachContainer'), {
      ...this.#handle,
      removesQuads: options.clear ?? false,
    });
    await this.#driver.changed();
  }

  async #members(): Promise<readonly Summary[]> {
    return (await this.#caller.call(sync.read('readContainer'), this.#handle)).members;
  }

  async #gather<T>(read: (member: Summary) => Promise<T[]>): Promise<T[]> {
    const all: T[][] = [];
    for (const member of await this.#members()) {
      // A pull may drop a member meanwhile.
      all.push(
        await read(member).catch((error: unknown) => (hasCode(error, 'CLOSED') ? [] : Promise.reject(error))),
      );
    }
    return all.flat();
  }

  #documentUrl(given: unknown): string {
    const text = isTerm(given) && given.termType === 'NamedNode' ? given.value : given;
    if (typeof text !== 'string')
      throw new SixfoldError(
        'INVALID_ARGUMENT',
        `remove takes the URL of a document, not ${describe(given)}.`,
      );
    const url = documentUrlIn(
      this.url,
      /^[a-z][\w+.-]*:/i.test(text)
        ? text
        : text.startsWith('/')
          ? new URL(this.url).origin + text
          : this.url + text,
    );
    if (url) return url;
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `${excerpt(text)} is no document below ${publicUrl(this.url)}. Its URL has no final slash, query or fragment.`,
    );
  }
}

/**
 * Ties the graphs whose names lie below a Solid container to its documents, or resumes that. It makes no request, and
 * so works offline. Writing to a new graph below `url` creates that document.
 *
 * @example
 * const pod = await attachContainer(store, { url: 'https://pod.example/notes/' });
 * await store.graph(namedNode(`${pod.url}today.ttl`)).insert(ex.milk, ex.title, 'Buy milk');
 */
export async function attachContainer(store: Public<Store>, options: ContainerOptions): Promise<Container> {
  const caller = callerOfStore('attachContainer', store);
  const url = checkContainerOptions(options);
  // Refuses bad contexts now, and not at the first pull.
  toReadOptions({ contexts: options.contexts });
  const preferences = { readOnly: options.readOnly };
  const { id, ...standing } = await caller.call(sync.write('attachContainer'), { url, preferences });
  const http = httpFor(caller, options);
  const replica = new ContainerReplica(caller, http, { url, id }, { ...options });
  return new Container(caller, { url, id }, new Driver(caller, http, replica, standing));
}
