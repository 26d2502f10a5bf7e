/** Runs the case that is named on the command line, and prints how it ended. */
import { namedNode, openStore } from 'sixfold';
import { CASES, STREAMED } from './limit-cases.js';

const { run, options } = { ...CASES, ...STREAMED }[process.argv[2]];
const store = await openStore('limits', options);
await store.insert(namedNode('urn:s'), namedNode('urn:p'), 'kept');
const { code, message } = await (async () => run(store))().then(
  () => ({ message: 'The input was accepted.' }),
  (error) => error,
);
const quadsAfter = await store.count();
await store.close();
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
const seconds = (userCPUTime + systemCPUTime) / 1e6;
console.log(JSON.stringify({ code, message, quadsAfter, seconds, peakMegabytes: maxRSS >> 10 }));
