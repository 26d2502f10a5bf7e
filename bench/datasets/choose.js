import { readCorpus } from '../../scripts/corpus.js';
import { Dataset } from './dataset.js';
import { generateShop } from './shop.js';

const SOURCES = { vocabularies: readCorpus, shop: generateShop };

export const DATASET_NAMES = Object.keys(SOURCES);

/** Each chosen dataset, with the slice of it that quadstore can load in reasonable time. */
export function chooseDatasets(options) {
  return (options.datasets ?? DATASET_NAMES).map((name) => {
    const whole = new Dataset(name, SOURCES[name]()).head(options.quads, name);
    return { whole, slice: whole.head(options.slice, `${name}-slice`) };
  });
}
