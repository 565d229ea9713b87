import { spawnSync } from 'node:child_process';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const shuffled = (list) =>
  list
    .map((item) => [Math.random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

/**
 * Each contender's milliseconds in each round, after one round to warm up. They take turns on every item in a
 * shuffled order, so that a slow spell of the machine, or the last one's garbage, falls on all alike.
 */
export async function takeTurns(contenders, rounds, items = [undefined]) {
  const names = Object.keys(contenders);
  const results = [];
  for (let round = 0; round <= rounds; round++) {
    const totals = Object.fromEntries(names.map((name) => [name, 0]));
    for (const item of items) {
      for (const name of shuffled(names)) {
        const start = performance.now();
        await contenders[name](item);
        totals[name] += performance.now() - start;
      }
    }
    results.push(totals);
  }
  return results.slice(1);
}

const REPORT_PEAK = `data:text/javascript,import fs from 'node:fs';
  process.on('exit', () => fs.writeSync(3, String(process.resourceUsage().maxRSS)))`;

/** Runs Node on `args`, and gives its output, wall time and peak memory. */
export function measureProcess(args, cwd) {
  const start = performance.now();
  const stdio = ['ignore', 'pipe', 'inherit', 'pipe'];
  const { status, output } = spawnSync(process.execPath, ['--import', REPORT_PEAK, ...args], {
    cwd,
    stdio,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${args.join(' ')} gave status ${status}:\n${output[1]}`);
  return {
    stdout: output[1],
    seconds: (performance.now() - start) / 1000,
    megabytes: (output[3] * 1024) / 1e6,
  };
}

/** One line of the results. */
export const row = (measure, value, detail = '') => [
  measure,
  Number.isInteger(value) ? value : value.toPrecision(3),
  detail,
];
