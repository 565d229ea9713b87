// flagfold check and flagfold retire on a large project.
import fs from 'node:fs';
import path from 'node:path';
import { writeFiles } from '../test/support/folders.mjs';
import { measureProcess, median, ratioRow, row } from './measure.mjs';
import { addFlagUses, FLAG_OPTIONS, OPTIONS, withProject } from './project.mjs';

const ROOT = path.join(import.meta.dirname, '..');

function* rowsOf(name, runs, detail) {
  yield row(`\`flagfold ${name}\`, seconds`, median(runs.map(({ seconds }) => seconds)), detail);
  yield row('the same, peak MB', median(runs.map(({ megabytes }) => megabytes)));
}

const unusedFlagsTime = (count) =>
  withProject(0, (folder) => {
    const features = Object.fromEntries(
      Array.from({ length: count }, (_, index) => [`flag-${index}`, false]),
    );
    writeFiles(folder, {
      'flags.json': features,
      'flagfold.config.json': { import: { module: 'flags' }, features: './flags.json' },
      'main.js': '',
    });
    const run = () => measureProcess([path.join(ROOT, 'dist/cli/index.js'), 'check'], folder).seconds * 1000;
    return median([1, 2, 3].map(run));
  });

export default async function* command() {
  const [checks, retirements] = await withProject(10_000, async (folder, names) => {
    const plugins = [[ROOT, { ...OPTIONS, ...FLAG_OPTIONS }]];
    const users = names.filter((_, index) => index % 50 === 1);
    await addFlagUses(folder, users, '@/lib');
    const run = (...args) => {
      fs.writeFileSync(path.join(folder, '.babelrc'), JSON.stringify({ plugins }));
      return measureProcess([path.join(ROOT, 'dist/cli/index.js'), ...args, '--json'], folder);
    };
    const texts = users.map((name) => [path.join(folder, name), fs.readFileSync(path.join(folder, name))]);
    const retire = () => {
      for (const [file, text] of texts) fs.writeFileSync(file, text);
      return run('retire', 'cart', '--write');
    };
    return [[1, 2, 3].map(() => run('check')), [1, 2, 3].map(retire)];
  });
  yield* rowsOf('check', checks, `${JSON.parse(checks[0].stdout).files} files`);
  yield* rowsOf(
    'retire --write',
    retirements,
    `${JSON.parse(retirements[0].stdout).changed.length} files changed`,
  );
  yield ratioRow(
    '`flagfold check`, 10,000 unused flags ÷ 1,000',
    await unusedFlagsTime(10_000),
    await unusedFlagsTime(1000),
  );
}
