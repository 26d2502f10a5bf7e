/** Pseudo-random choices that are the same for the same seed, which must not be zero. */
export function seededRandom(seed) {
  let state = seed;
  const fraction = () => {
    // Marsaglia's 32-bit xorshift.
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(fraction() * limit);

  return {
    below,
    between: (least, most) => least + below(most - least + 1),
    chance: (probability) => fraction() < probability,
    pick: (items) => items[below(items.length)],
    /** Like `below`, but low numbers are far likelier, as a few users and products draw most attention. */
    popular: (limit) => Math.floor(fraction() ** 3 * limit),
  };
}
