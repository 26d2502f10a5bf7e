/** Splits text into folded words, as `Intl.Segmenter` does, and asks it only where browsers may differ. */
import { SixfoldError } from '../errors/error.js';
import { splitsPair } from '../storage/index.js';
import { hashText } from '../terms/hash.js';
import { foldWord } from './fold.js';

/** What lies between the spaces and signs that no rule of word breaking joins to a word. */
const PIECE = /[^\t-\r !#-&(-+\-/<-?[-^`{-~、。]+/g;

/** At most one run of Latin letters and digits. The signs around it join only what they stand between. */
const PLAIN_PIECE = /^[.,:;'"]*(?:([0-9A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ]+)[.,:;'"]*)?$/;

/** Browsers disagree on `isWordLike` more than on the boundaries. */
const WORD_LIKE = /[\p{L}\p{N}]/u;

/** The segmenter takes quadratic time in some engines, so it sees this much at once, and a margin for context. */
const WINDOW = 512;
const MARGIN = 64;

const WORDS_AT_A_TIME = 1024;

/** Meets the rules in which browsers are known to differ, and each of their dictionaries. */
const SAMPLE =
  "a.b a:b a@b a_b a'b 1.2 1,2 a1.b 我们在北京大学图书馆学习计算机科学 東京都の図書館でコンピューターサイエンスを勉強しました " +
  '도서관에서3권 ฉันเรียนวิทยาการคอมพิวเตอร์ที่ห้องสมุด ຂ້ອຍຮຽນພາສາລາວ ខ្ញុំរៀនភាសាខ្មែរ မြန်မာစာသင်တယ်';

let segmenter: Intl.Segmenter | undefined;

/** The words in order, with repeats, some at a time: the caller can share its thread in the middle of a long text. */
export function* wordBatches(text: string): Generator<string[]> {
  let words: string[] = [];
  for (let from = 0; ;) {
    PIECE.lastIndex = from;
    const piece = PIECE.exec(text)?.[0];
    if (piece === undefined) break;
    from = PIECE.lastIndex;
    const plain = PLAIN_PIECE.exec(piece);
    if (plain?.[1]) words.push(foldWord(plain[1]));
    for (let at = 0; !plain && at < piece.length;) {
      at = segmentFrom(piece, at, words);
      if (at < piece.length) yield words.splice(0);
    }
    if (words.length < WORDS_AT_A_TIME) continue;
    yield words;
    words = [];
  }
  yield words;
}

export function wordsOf(text: string): string[] {
  return [...wordBatches(text)].flat();
}

/** A number that changes when the browser comes to tokenise the sample differently. */
export function segmentationMark(): number {
  return hashText(wordsOf(SAMPLE).join(' '));
}

/** Adds the words of about one window, and returns the boundary at which it stopped. */
function segmentFrom(piece: string, from: number, words: string[]): number {
  for (let size = WINDOW + MARGIN; ; size *= 4) {
    const window = piece.slice(from, from + size + (splitsPair(piece, from + size) ? 1 : 0));
    const trusted = from + window.length === piece.length ? window.length : size - MARGIN;
    let end = 0;
    for (const { segment } of segmentsOf(window)) {
      if (end >= WINDOW || end + segment.length > trusted) break;
      end += segment.length;
      const word = WORD_LIKE.test(segment) && foldWord(segment);
      if (word) words.push(word);
    }
    if (end > 0) return from + end;
  }
}

function segmentsOf(text: string): Intl.Segments {
  if (!Intl.Segmenter) {
    throw new SixfoldError('NO_INDEX', 'A text index needs Intl.Segmenter, which this browser lacks.');
  }
  // A fixed locale, so that the words do not change with the user's settings.
  return (segmenter ??= new Intl.Segmenter('en', { granularity: 'word' })).segment(text);
}
