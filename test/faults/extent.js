/** `npm run test:faults` tries every case, and `npm test` a seeded sample. */
export const IS_FULL = process.env.FAULTS === 'all';
export const SEED = Number(process.env.FAULTS_SEED ?? 1);

export function sample(random, items, count) {
  const rest = [...items];
  if (IS_FULL || rest.length <= count) return rest;
  return Array.from({ length: count }, () => rest.splice(random.below(rest.length), 1)[0]);
}
