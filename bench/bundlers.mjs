// A minified production build with flagfold's entry, over the bundler alone.
import fs from 'node:fs';
import path from 'node:path';
import { measureProcess, median, row, takeTurns } from './measure.mjs';
import { OPTIONS, withProject } from './project.mjs';

export default async function* bundlers() {
  for (const name of ['Vite', 'esbuild']) {
    const rounds = await withProject(2000, (folder, names) => {
      const entry = path.join(folder, 'index.js');
      fs.writeFileSync(
        entry,
        names.map((file, index) => `export * as m${index} from './${file}';`).join('\n'),
      );
      const build = (...options) =>
        measureProcess(['build.mjs', name, entry, ...options], import.meta.dirname);
      return takeTurns({ alone: () => build(), ours: () => build(JSON.stringify(OPTIONS)) }, 11);
    });
    const [ours, alone] = ['ours', 'alone'].map((key) =>
      Math.round(median(rounds.map((times) => times[key]))),
    );
    const ratio = median(rounds.map((times) => times.ours / times.alone));
    yield row(`${name} build of 2,000 modules`, ratio, `${ours} and ${alone} ms`);
  }
}
