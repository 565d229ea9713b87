// A minified production build with flagfold's entry, over the bundler alone.
import flagfoldEsbuild from 'babel-plugin-flagfold/esbuild';
import flagfoldVite from 'babel-plugin-flagfold/vite';
import * as esbuild from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import * as vite from 'vite';
import { median, row, takeTurns } from './measure.mjs';
import { OPTIONS, withProject } from './project.mjs';

const BUNDLERS = {
  Vite: {
    target: 1.25,
    plugin: flagfoldVite,
    build: (entry, plugins) =>
      vite.build({
        ...{ root: path.dirname(entry), configFile: false, logLevel: 'silent', plugins },
        build: {
          write: false,
          minify: true,
          rolldownOptions: { input: entry, external: /^[@\w]/, preserveEntrySignatures: 'strict' },
        },
      }),
  },
  esbuild: {
    target: 1.4,
    plugin: flagfoldEsbuild,
    build: (entry, plugins) =>
      esbuild.build({
        ...{ bundle: true, minify: true, packages: 'external', write: false, format: 'esm', logLevel: 'error' },
        absWorkingDir: path.dirname(entry),
        entryPoints: [entry],
        plugins,
      }),
  },
};

export default async function* bundlers() {
  for (const [name, { target, plugin, build }] of Object.entries(BUNDLERS)) {
    const rounds = await withProject(2000, (folder, names) => {
      const entry = path.join(folder, 'index.js');
      fs.writeFileSync(entry, names.map((file, index) => `export * as m${index} from './${file}';`).join('\n'));
      return takeTurns({ alone: () => build(entry, []), ours: () => build(entry, [plugin(OPTIONS)]) }, 11);
    });
    const [ours, alone] = ['ours', 'alone'].map((key) => Math.round(median(rounds.map((times) => times[key]))));
    const ratio = median(rounds.map((times) => times.ours / times.alone));
    yield row(`${name} build of 2,000 modules`, ratio, ['≤', target], `${ours} and ${alone} ms`);
  }
}
