const nextTimer = () => new Promise((resolve) => setTimeout(resolve));

/**
 * The longest time in milliseconds for which the page's thread ran no timer during `work`. That bounds its
 * longest task from above, to within the 4 ms between ticks; the Long Tasks API sees nothing under 50 ms. A
 * loop of messages would tick faster, but would take a whole core away from the work.
 */
export async function longestGap(work) {
  let longest = 0;
  let last = performance.now();
  const tick = () => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };

  const ticker = setInterval(tick, 1);
  try {
    await work();
    // The task in which the work ends counts to its end.
    await nextTimer();
    tick();
  } finally {
    clearInterval(ticker);
  }
  return longest;
}
