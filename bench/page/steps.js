const REPEATS = 50;

/**
 * Times the steps of a workload, and keeps a row for each with what it gave and should give. A `linear` one is run once,
 * and a `flat` one often, for the median.
 */
export function steps() {
  const rows = [];
  const measure = (growth, repeats) => async (title, expected, work) => {
    const times = [];
    let actual;
    for (let at = 0; at < repeats; at++) {
      const start = performance.now();
      actual = await work(at);
      times.push(performance.now() - start);
    }
    rows.push({ title, growth, expected, actual, ms: times.sort((a, b) => a - b)[repeats >> 1] });
  };
  return { rows, linear: measure('linear', 1), flat: measure('flat', REPEATS) };
}

/** Starts a subscription, and resolves once it has its first value. `until` resolves to true when a value is accepted. */
export async function follow(subscribe) {
  let latest, onValue;
  const until = (accepts) =>
    new Promise((resolve) => (onValue = () => latest !== undefined && accepts(latest) && resolve(true))());
  const first = until(() => true);
  const stop = subscribe((value) => ((latest = value), onValue()));
  await first;
  return { until, stop };
}
