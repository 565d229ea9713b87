// A minified production build with flagfold's entry, over the bundler alone.
import fs from 'node:fs';
import path from 'node:path';
import { buildWith } from './build.mjs';
import { bestTimes, measureProcess, ratioRow } from './measure.mjs';
import { OPTIONS, withProject } from './project.mjs';

const PROCESSES = {
  warm: buildWith,
  new: (...args) => measureProcess(['build.mjs', ...args], import.meta.dirname),
};

export default async function* bundlers() {
  yield* await withProject(2000, async (folder, names) => {
    const entry = path.join(folder, 'index.js');
    fs.writeFileSync(entry, names.map((file, index) => `export * as m${index} from './${file}';`).join('\n'));
    const rows = [];
    for (const name of ['Vite', 'esbuild']) {
      for (const [kind, build] of Object.entries(PROCESSES)) {
        const contenders = {
          alone: () => build(name, entry),
          ours: () => build(name, entry, JSON.stringify(OPTIONS)),
        };
        const { ours, alone } = await bestTimes(contenders, 11);
        rows.push(ratioRow(`${name} build of 2,000 modules, in a ${kind} process`, ours, alone));
      }
    }
    return rows;
  });
}
