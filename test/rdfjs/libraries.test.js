// Real libraries over `toDataset`. docs/rdf-libraries.md has a shorter use of each, which runs too.
import * as solid from '@inrupt/solid-client';
import { commitTransaction, createLdoDataset, set, startTransaction } from '@ldo/ldo';
import clownface from 'clownface';
import { Validator } from 'shacl-engine';
import { literal, quad, rdf } from 'sixfold';
import { isomorphic, parse } from 'sixfold/formats';
import { dataFactory, toDataset } from 'sixfold/rdfjs';
import { expect, test } from 'vitest';
import { ex, openTestStore } from '../open-test-store.js';

const PREFIXES = 'PREFIX : <http://e/> PREFIX sh: <http://www.w3.org/ns/shacl#> ';

async function open(text) {
  const store = await openTestStore();
  await store.load(PREFIXES + text);
  return store;
}

async function expectStored(store, text) {
  const isSame = await isomorphic(store.quadsMatching(), parse(PREFIXES + text));
  expect(isSame, await store.dumpToString({ format: 'nquads' })).toBe(true);
}

test('clownface reads lists and blank nodes, and edits them', async () => {
  const store = await open(':g { :ada :home [ :city "London" ]; :likes (1 2) }');
  const dataset = await toDataset(store.graph(ex.g).triplesMatching());
  const ada = clownface({ dataset }).node(ex.ada);
  expect([...ada.out(ex.likes).list()].map(({ value }) => value)).toEqual(['1', '2']);
  ada.out(ex.home).deleteOut(ex.city).addOut(ex.city, 'Ockham');
  ada.deleteList(ex.likes).addList(ex.likes, ['a', 'b']);
  ada.addOut(ex.work, (work) => work.addOut(ex.title, 'Notes'));
  await dataset.save(store);
  await expectStored(
    store,
    ':g { :ada :home [ :city "Ockham" ]; :likes ("a" "b"); :work [ :title "Notes" ] }',
  );
});

test('LDO reads and edits objects, in its transactions too', async () => {
  const store = await open(':ada :name "Ada"; :knows [ :name "Charles" ] .');
  const dataset = await toDataset(store.quadsMatching());
  const ldo = createLdoDataset([...dataset]).on([null, null, null, null], ({ added, removed }) => {
    for (const one of removed ?? []) dataset.delete(one);
    for (const one of added ?? []) dataset.add(one);
  });
  const context = {
    name: { '@id': ex.name.value, '@type': 'http://www.w3.org/2001/XMLSchema#string' },
    knows: { '@id': ex.knows.value, '@type': '@id', '@isCollection': true },
  };
  const ada = ldo.usingType({ context }).fromSubject(ex.ada.value);
  const [charles] = ada.knows;
  charles.name += ' Babbage';
  await dataset.save(store);
  await expectStored(store, ':ada :name "Ada"; :knows [ :name "Charles Babbage" ] .');

  startTransaction(ada);
  ada.name = 'Augusta';
  ada.knows = set({ name: 'Mary' });
  commitTransaction(ada);
  await dataset.save(store);
  await expectStored(store, ':ada :name "Augusta"; :knows [ :name "Mary" ] . [] :name "Charles Babbage" .');
});

test("Inrupt's client edits a thing, and only that edit is saved", async () => {
  const store = await open(':ada :name "Ada"@en; :born 1816; :home [ :city "London" ] .');
  const dataset = await toDataset(store.quadsMatching());
  const before = solid.fromRdfJsDataset(dataset);
  const ada = solid.getThing(before, ex.ada.value);
  expect(solid.getStringWithLocale(ada, ex.name.value, 'en')).toBe('Ada');
  const after = solid.setThing(before, solid.setInteger(ada, ex.born.value, 1815));
  for (const one of dataset) dataset.delete(one);
  for (const one of solid.toRdfJsDataset(after)) dataset.add(one);
  expect(dataset.changes()).toMatchObject({ added: { length: 1 }, removed: { length: 1 } });
  await dataset.save(store);
  await expectStored(store, ':ada :name "Ada"@en; :born 1815; :home [ :city "London" ] .');
});

test('shacl-engine keeps invalid edits from being saved', async () => {
  const shapes = `[] sh:targetClass :Person; sh:property
    [ sh:path :name; sh:minCount 1; sh:maxCount 1 ], [ sh:path [ sh:inversePath :knows ]; sh:class :Person ] .`;
  const validator = new Validator(await toDataset(parse(PREFIXES + shapes)), { factory: dataFactory });
  const store = await open(':ada a :Person; :name "Ada" .');
  const dataset = await toDataset(store.quadsMatching());
  async function saveIfValid() {
    const { conforms, results } = await validator.validate({ dataset });
    if (conforms) await dataset.save(store);
    return results.map(({ constraintComponent }) => constraintComponent.value.split('#')[1]);
  }
  dataset.add(quad(ex.alan, ex.knows, ex.ada));
  expect(await saveIfValid()).toEqual(['ClassConstraintComponent']);
  dataset.add(quad(ex.alan, rdf.type, ex.Person));
  expect(await saveIfValid()).toEqual(['MinCountConstraintComponent']);
  expect(await store.count()).toBe(2);
  dataset.add(quad(ex.alan, ex.name, literal('Alan')));
  expect(await saveIfValid()).toEqual([]);
  await expectStored(store, ':ada a :Person; :name "Ada" . :alan a :Person; :name "Alan"; :knows :ada .');
});
