/**
 * Limits the requests that are under way to one origin. Chromium keeps six HTTP/1.1 connections to a host and queues
 * the rest, where a request would use up its time-out before it has left.
 */
const SLOTS = 6;

const origins = new Map<string, { used: number; waiting: Set<() => void> }>();

/** Resolves, once a request may start, to the function that ends it. That may be called more than once. */
export async function takeSlot(url: string, signal: AbortSignal): Promise<() => void> {
  signal.throwIfAborted();
  const { origin } = new URL(url);
  const slots = origins.get(origin) ?? { used: 0, waiting: new Set<() => void>() };
  origins.set(origin, slots);
  // A request that ends hands its slot on. One whose store has closed ends soon, so the line always moves.
  if (slots.used < SLOTS) slots.used++;
  else await new Promise<void>((resolve) => slots.waiting.add(resolve));

  let isHeld = true;
  return () => {
    if (!isHeld) return;
    isHeld = false;
    const [next] = slots.waiting;
    if (slots.waiting.delete(next)) next();
    else if (--slots.used === 0) origins.delete(origin);
  };
}
