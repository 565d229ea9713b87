// A long run of the prune property: npm run fuzz -- [programs] [seed]
import fc from 'fast-check';
import { sameTrace, tally } from './same-trace.mjs';

const [numRuns = 100_000, seed = Date.now()] = process.argv.slice(2).map(Number);
const { failed, counterexample, errorInstance } = fc.check(sameTrace, { numRuns, seed, unbiased: true });

if (failed) {
  console.error(`Seed ${seed} fails on variant ${counterexample[1]} of:\n${counterexample[0]}`);
  console.error(errorInstance.message);
  process.exitCode = 1;
} else {
  console.log(`Seed ${seed}: all traces agree.`, tally);
}
