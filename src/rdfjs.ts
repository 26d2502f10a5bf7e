// The entry `sixfold/rdfjs`. Every name here is kept for good.
export { asRdfJs, type RdfJsSource, type RdfJsStore } from './rdfjs/store.js';
export { dataFactory } from './rdfjs/data-factory.js';
export { type Dataset, type DatasetChanges, toDataset } from './rdfjs/dataset/dataset.js';
export type { QuadStream } from './rdfjs/quad-stream.js';
