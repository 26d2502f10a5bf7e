/** Resolves at an emitter's `end`, and rejects at its `error`. */
export const ended = (emitter) =>
  new Promise((resolve, reject) => emitter.on('end', resolve).on('error', reject));

/** What a stream gives as `data` events. */
export async function collect(stream) {
  const items = [];
  await ended(stream.on('data', (item) => items.push(item)));
  return items;
}
