// flagfold check on a large project.
import fs from 'node:fs';
import path from 'node:path';
import { measureProcess, median, row } from './measure.mjs';
import { OPTIONS, withProject } from './project.mjs';

const ROOT = path.join(import.meta.dirname, '..');

export default async function* command() {
  const runs = await withProject(10_000, (folder) => {
    fs.writeFileSync(path.join(folder, 'package.json'), '{}');
    fs.writeFileSync(path.join(folder, '.babelrc'), JSON.stringify({ plugins: [[ROOT, OPTIONS]] }));
    return [1, 2, 3].map(() =>
      measureProcess([path.join(ROOT, 'dist/cli/index.js'), 'check', '--json'], folder),
    );
  });
  const { files } = JSON.parse(runs[0].stdout);
  yield row(
    '`flagfold check`, seconds',
    median(runs.map(({ seconds }) => seconds)),
    ['<', 10],
    `${files} files`,
  );
  yield row('`flagfold check`, peak MB', median(runs.map(({ megabytes }) => megabytes)), ['<', 500]);
}
