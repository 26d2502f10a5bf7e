const threeDigits = (value) =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 6 });

/** How a figure of each unit is written. */
export const UNITS = {
  ms: (ms) => (ms < 1000 ? `${threeDigits(ms)} ms` : `${threeDigits(ms / 1000)} s`),
  bytes: (bytes) => (bytes < 1e6 ? `${threeDigits(bytes / 1e3)} KB` : `${threeDigits(bytes / 1e6)} MB`),
  count: (count) => count.toLocaleString('en'),
};

export const formatRatio = (ratio) =>
  ratio < 0.26 ? `1/${threeDigits(1 / ratio)}` : `${threeDigits(ratio)} ×`;
