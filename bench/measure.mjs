import { spawnSync } from 'node:child_process';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const shuffled = (list) =>
  list
    .map((item) => [Math.random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

/**
 * Each contender's milliseconds: the sum, over the items, of its best round on each. They take turns on every item in a
 * shuffled order. A busy machine only ever adds time, so the best round is the steadiest figure.
 * A contender that returns a number has timed itself.
 */
export async function bestTimes(contenders, rounds, items = [undefined]) {
  const names = Object.keys(contenders);
  const best = items.map(() => Object.fromEntries(names.map((name) => [name, Infinity])));
  for (let round = 0; round < rounds; round++) {
    for (const [index, item] of items.entries()) {
      for (const name of shuffled(names)) {
        const start = performance.now();
        const result = await contenders[name](item);
        const time = typeof result === 'number' ? result : performance.now() - start;
        best[index][name] = Math.min(best[index][name], time);
      }
    }
  }
  return Object.fromEntries(names.map((name) => [name, best.reduce((sum, times) => sum + times[name], 0)]));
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
    maxBuffer: Infinity,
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

/** A row for the first time divided by the second. */
export const ratioRow = (measure, a, b) => row(measure, a / b, `${Math.round(a)} and ${Math.round(b)} ms`);
