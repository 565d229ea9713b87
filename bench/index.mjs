// npm run bench -- [suite…] prints the figures of docs/benchmarks.md.
import { execFileSync } from 'node:child_process';
import os from 'node:os';

const SUITES = [
  'application',
  'bytes',
  'codes',
  'loading',
  'compile',
  'scan',
  'following',
  'bundlers',
  'scaling',
  'command',
  'retiring',
  'verifying',
  'runtime',
];
const print = (cells) => console.log(`| ${cells.join(' | ')} |`);

const [first, ...others] = process.argv.slice(2);
if (first === '--rows') {
  for await (const row of (await import(`./${others[0]}.mjs`)).default()) print(row);
} else {
  const chosen = first ? [first, ...others] : SUITES;
  const unknown = chosen.find((suite) => !SUITES.includes(suite));
  if (unknown) throw new Error(`There is no suite "${unknown}". Choose from ${SUITES.join(', ')}.`);
  console.log(`Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n`);
  print(['measure', 'result', 'detail']);
  print(['---', '---', '---']);
  // A process for each, so that none inherits another's heap. dev-expression reads NODE_ENV as it compiles.
  const settings = { stdio: 'inherit', env: { ...process.env, NODE_ENV: 'production' } };
  for (const suite of chosen)
    execFileSync(process.execPath, [import.meta.filename, '--rows', suite], settings);
}
