/** Three devices edit the same few notes through collections, and resolve some of their conflicts. */
import { collection } from 'sixfold/layout';
import { expect } from 'vitest';
import { ex, times } from '../../open-test-store.js';
import { expectSameGraph } from '../same-graph.js';
import { Device, Network } from './network.js';
import { nameOf, Note, readNotes } from './notes.js';
import { Oracle } from './oracle.js';

const MAX_NOTES = 4;

class Client extends Device {
  /** The note and field of each item that this device has had, by its label. */
  places = new Map();
  /** The values that it has brought to the server without knowing yet. */
  unconfirmed = new Set();
  options = {
    onConflict: (conflict) => {
      this.world.oracle.noteConflict(() => this.placeOf(conflict));
      return 'both';
    },
  };

  placeOf({ subject, predicate, deleted }) {
    if (subject.termType === 'BlankNode') return this.places.get(subject.value);
    return { note: nameOf(subject), field: deleted ? undefined : nameOf(predicate) };
  }

  async look() {
    const state = readNotes(await this.graph.triplesMatching().toArray());
    for (const { label, note, field } of state.items) this.places.set(label, { note, field });
    return state;
  }

  synced(method) {
    if (method !== 'push') this.unconfirmed.clear();
  }

  async edit() {
    const before = await this.look();
    const conflicts = await this.remote.conflicts();
    if (conflicts.length > 0 && this.random.chance(30))
      await this.resolve(before, this.random.pick(conflicts));
    else if (this.oldConflict && this.random.chance(5)) await this.resolve(before, this.oldConflict);
    else await this.editNote();
    this.oldConflict = conflicts[0] ?? this.oldConflict;
    this.world.oracle.noteChange(before, await this.look());
  }

  /** A resolution may take away only what its conflict names. */
  async resolve(before, conflict) {
    const { subject, deleted, base, local, remote } = conflict;
    const resolution = this.random.pick(['local', 'remote', 'both']);
    await this.remote.resolve(conflict, resolution);
    const named = (resolution === deleted ? [subject] : deleted ? [] : [...base, ...local, ...remote]).map(
      nameOf,
    );
    const after = new Set((await this.look()).values.map(({ value }) => value));
    for (const { value, note, item } of before.values.filter(({ value }) => !after.has(value)))
      expect(
        [value, note, item?.label].some((name) => named.includes(name)),
        `Resolving took ${value}.`,
      ).toBe(true);
  }

  async editNote() {
    const { random, world } = this;
    const notes = collection(this.graph, Note, { lenient: true });
    const all = await notes.all().orderBy('id', 'asc').toArray();
    if (all.length === 0 || (all.length < MAX_NOTES && random.chance(10))) return notes.put(world.newNote());
    const note = random.pick(all);
    if (random.chance(6)) return notes.delete(note.id);

    const field = random.pick([
      'title',
      'tags',
      'words',
      'words',
      'todos',
      'todos',
      'steps',
      'steps',
      'steps',
    ]);
    const make = (item) => world.oracle.make(nameOf({ value: note.id }), field, item);
    if (field === 'title') return notes.update(note.id, { title: make() });
    const values = [...note[field]];
    const isItems = field === 'todos' || field === 'steps';
    const fresh = () => (isItems ? { text: make(true), done: false, marks: [] } : make());
    const at = random.below(values.length || 1);
    const kinds = [
      'insert',
      'append',
      'remove',
      'replace',
      ...(isItems ? ['tick', 'tick', 'mark', 'rename'] : []),
    ];
    const kind = values.length === 0 ? 'append' : random.pick(field === 'steps' ? [...kinds, 'move'] : kinds);
    const old = values[at];
    if (kind === 'append') values.push(fresh());
    else if (kind === 'insert') values.splice(at, 0, fresh());
    else if (kind === 'remove') values.splice(at, 1);
    else if (kind === 'replace') values[at] = fresh();
    else if (kind === 'move') values.splice(random.below(values.length), 0, ...values.splice(at, 1));
    else if (kind === 'mark')
      values[at] = { ...old, marks: [...old.marks, make(world.oracle.itemOf(old.text))] };
    else if (kind === 'rename') values[at] = { ...old, text: make(world.oracle.itemOf(old.text)) };
    else {
      values[at] = { ...old, done: true };
      world.oracle.ticked.add(world.oracle.itemOf(old.text));
    }
    if (field === 'words') world.oracle.orders.push(values);
    return notes.update(note.id, { [field]: values });
  }
}

class World extends Network {
  oracle = new Oracle();
  notes = 0;

  constructor(server, seed) {
    super(server, seed);
    // Without ETags nothing protects the time between a pull and its push.
    this.interleavesSyncs = server.hasEtags === true;
    this.clients = times(3, (at) => new Client(this, `notes-${seed}-${at}`));
  }

  newNote() {
    const note = `note${this.notes++}`;
    const make = (field, item) => this.oracle.make(note, field, item);
    const items = (field) =>
      times(this.random.below(4), () => ({ text: make(field, true), done: false, marks: [] }));
    const words = times(this.random.below(4), () => make('words'));
    return {
      id: ex(note).value,
      title: make('title'),
      tags: [],
      words,
      todos: items('todos'),
      steps: items('steps'),
    };
  }

  /** Whatever the server has between two requests is whole, too. */
  async serve(client, url, init) {
    const texts = () => readNotes(this.server.triples()).values.map(({ value }) => value);
    const isWrite = init.body !== undefined && !String(init.body).startsWith('query=');
    const before = isWrite && texts();
    const response = await super.serve(client, url, init);
    try {
      const after = isWrite && texts();
      for (const value of isWrite ? after : []) if (!before.includes(value)) client.unconfirmed.add(value);
      for (const other of isWrite ? this.clients.filter((other) => other !== client) : [])
        for (const value of other.unconfirmed) if (!after.includes(value)) this.oracle.excuse(value);
    } catch (error) {
      this.failures.push(error);
    }
    return response;
  }
}

export async function simulateCollections(server, seed, steps) {
  // Some servers cannot tell an empty graph from a deleted one.
  server.set(':anchor :p :o.');
  const world = new World(server, seed);
  const { clients } = world;
  for (const client of clients) await client.open();
  await collection(clients[0].graph, Note).putAll(times(2, () => world.newNote()));
  world.isFaulty = false;
  for (const client of clients) await client.sync('sync');
  world.isFaulty = true;
  await world.run(steps);

  for (const client of [...clients, ...clients]) {
    await client.remote.sync();
    await client.look();
  }
  expect(world.failures).toEqual([]);
  for (const { graph, remote, store } of clients) {
    expectSameGraph(await graph.triplesMatching().toArray(), server.triples());
    expect(await remote.pending()).toEqual({ added: [], removed: [] });
    expect((await store.verify()).problems).toEqual([]);
  }
  world.oracle.judge(readNotes(server.triples()));
}
