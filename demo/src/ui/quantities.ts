export const number = (count: number): string => count.toLocaleString('en');

/** `counted(1200, 'quad')` is "1,200 quads". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${number(count)} ${count === 1 ? noun : plural}`;
}

export function size(bytes: number): string {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${milliseconds.toFixed(1)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

/** Returns the function that tells how long ago it was started. */
export function stopwatch(): () => string {
  const start = performance.now();
  return () => duration(performance.now() - start);
}

export const clockTime = (time: number): string => new Date(time).toLocaleTimeString();

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });

export const dayOrTime = (date: Date): string =>
  (date.toDateString() === new Date().toDateString() ? TIME : DAY).format(date);
