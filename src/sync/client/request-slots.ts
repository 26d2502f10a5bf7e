/** How many requests may be under way at once. */
import { Serial } from '../../tasks/serial.js';

/**
 * Limits the requests that are under way to one origin. Chromium keeps six HTTP/1.1 connections to a host and queues
 * the rest, where a request would use up its time-out before it has left.
 */
export const SLOTS = 6;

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

const membershipLines = new WeakMap<object, Map<string, Serial>>();

/**
 * The line for a store's requests that create or delete a resource on one Solid server. The Community Solid Server
 * rewrites the container's description for each without a lock, so two at once can erase it.
 */
export function membershipLine(store: object, url: string): Serial {
  const { origin } = new URL(url);
  const lines = membershipLines.get(store) ?? new Map<string, Serial>();
  if (!lines.has(origin)) membershipLines.set(store, lines.set(origin, new Serial()));
  return lines.get(origin)!;
}
