/**
 * The same text in memory of its own. Engines represent a substring as a view that keeps the whole parent alive,
 * so one short term could hold a slice of the document. Joining two parts makes them copy.
 */
export function flatCopy<Text extends string>(text: Text): Text {
  return [text.slice(0, 1), text.slice(1)].join('') as Text;
}
