import { seededRandom } from './random.js';

const NEWLINE = 0x0a;
const SUBJECT_SEED = 0x5eed5eed;
const SUBJECT_COUNT = 200;

/** An N-Quads document with one quad on each line. `name` is unique within a run. */
export class Dataset {
  #subjects;

  constructor(name, bytes, subjects) {
    this.name = name;
    this.bytes = bytes;
    this.#subjects = subjects;
    this.quadCount = 0;
    for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) this.quadCount++;
  }

  /** The first quads under another name, or this dataset itself if it has no more than those. */
  head(quadCount, name) {
    if (quadCount >= this.quadCount) return this;
    let end = 0;
    for (let line = 0; line < quadCount; line++) end = this.bytes.indexOf(NEWLINE, end) + 1;
    return new Dataset(name, this.bytes.subarray(0, end));
  }

  /** The IRIs to look up: a seeded sample of the subjects, without repeats. */
  get subjects() {
    return (this.#subjects ??= this.#sampleSubjects());
  }

  #sampleSubjects() {
    const random = seededRandom(SUBJECT_SEED);
    const iris = [...new Set(this.bytes.toString().match(/(?<=^<)[^>\\]+(?=>)/gm))];
    const length = Math.min(SUBJECT_COUNT, iris.length);
    return Array.from({ length }, () => iris.splice(random.below(iris.length), 1)[0]);
  }
}
