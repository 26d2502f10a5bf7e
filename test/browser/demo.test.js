// The suites share one build, one profile and one store, which is why they are not test files of their own.
// Each test brings its own data and can run alone. Only the first and the last suite depend on their place.
import { describe } from 'vitest';
import { accessibility } from './demo/accessibility.js';
import { corpus } from './demo/corpus.js';
import { files } from './demo/files.js';
import { firstVisit } from './demo/first-visit.js';
import { inertData } from './demo/inert-data.js';
import { manyNotes } from './demo/many-notes.js';
import { noteSync } from './demo/note-sync.js';
import { notes } from './demo/notes.js';
import { offline } from './demo/offline.js';
import { pattern } from './demo/pattern.js';
import { query } from './demo/query.js';
import { resource } from './demo/resource.js';
import { search } from './demo/search.js';
import { storage } from './demo/storage.js';
import { sync } from './demo/sync.js';
import { useDemo } from './demo/use-demo.js';

const demo = useDemo();

describe('the first visit', () => firstVisit(demo));
describe('notes', () => notes(demo));
describe('many notes', () => manyNotes(demo));
describe('notes on two devices', () => noteSync(demo));
describe('search', () => search(demo));
describe('a resource page', () => resource(demo));
describe('the SPARQL editor', () => query(demo));
describe('the pattern view', () => pattern(demo));
describe('files', () => files(demo));
describe('data that looks like code', () => inertData(demo));
describe('sync', () => sync(demo));
describe('without a network', () => offline(demo));
describe('keyboards, phones and themes', () => accessibility(demo));
describe('the storage panel', () => storage(demo));
describe('the whole corpus', () => corpus(demo));
