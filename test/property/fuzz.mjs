// A long run of a property: npm run fuzz -- prune|retire [programs] [seed]
import fc from 'fast-check';
import { layOut } from './layouts.mjs';
import { sameTrace, tally } from './same-trace.mjs';

const [name = 'prune', ...numbers] = process.argv.slice(2);
const [numRuns = 100_000, seed = Date.now()] = numbers.map(Number);
const property = name === 'retire' ? (await import('./retired.mjs')).retiredTrace : sameTrace;
const {
  failed,
  counterexample,
  errorInstance,
  numRuns: done,
} = fc.check(property, { numRuns, seed, unbiased: true, endOnFailure: true });

if (failed) {
  const [program, variant, style] = counterexample;
  console.error(`Seed ${seed} fails at run ${done}, on variant ${variant} of:\n${layOut(program, style)}`);
  console.error(errorInstance.message);
  process.exitCode = 1;
} else {
  console.log(`Seed ${seed}: all traces agree.`, tally);
}
