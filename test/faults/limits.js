/** The built package refuses each input of limit-cases.js, in a process with little memory and time. */
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { CASES, STREAMED } from './limit-cases.js';

const HEAP_MEGABYTES = 384;
const CPU_SECONDS = 10;
/** Only ends a process that hangs. Speed is judged by processor time, which a busy machine does not stretch. */
const HANG_MS = 180_000;

const child = fileURLToPath(new URL('limit-child.js', import.meta.url));

async function outcomeOf(name, context) {
  const args = [`--max-old-space-size=${HEAP_MEGABYTES}`, child, name];
  const outcome = JSON.parse(
    (await promisify(execFile)(process.execPath, args, { timeout: HANG_MS })).stdout,
  );
  const { seconds, peakMegabytes, message } = outcome;
  context.diagnostic(`${seconds.toFixed(1)} s of processor time, ${peakMegabytes} MB at most: ${message}`);
  return outcome;
}

for (const name of Object.keys(STREAMED)) {
  test(name, async (context) => {
    const { code, quadsAfter } = await outcomeOf(name, context);
    assert.deepEqual([code, quadsAfter], [undefined, 2]);
  });
}

for (const [name, { says }] of Object.entries(CASES)) {
  test(name, async (context) => {
    const { code, message, quadsAfter, seconds, peakMegabytes } = await outcomeOf(name, context);
    assert.equal(code, 'LIMIT', message);
    assert.match(message, says);
    assert.equal(quadsAfter, 1);
    assert.ok(seconds < CPU_SECONDS, `It took ${seconds} s.`);
    // The heap's cap does not cover buffers and large strings that lie outside it.
    assert.ok(peakMegabytes < HEAP_MEGABYTES + 128, `It took ${peakMegabytes} MB.`);
  });
}
