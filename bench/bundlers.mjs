// The time that the bundler entries add to a build.
import flagfoldEsbuild from 'babel-plugin-flagfold/esbuild';
import flagfoldVite from 'babel-plugin-flagfold/vite';
import * as esbuild from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import * as vite from 'vite';
import { compileWith, contendersFor } from './contenders.mjs';
import { median, row, takeTurns } from './measure.mjs';
import { OPTIONS, withProject } from './project.mjs';

const { chain } = contendersFor({});
const throughChain = (code, filename, sourceMaps) => compileWith(chain, { code, filename }, { sourceMaps });

const BUNDLERS = {
  esbuild: {
    build: (entry, plugins) =>
      esbuild.build({
        entryPoints: [entry],
        bundle: true,
        packages: 'external',
        write: false,
        format: 'esm',
        logLevel: 'error',
        plugins,
      }),
    ours: flagfoldEsbuild,
    theirs: {
      name: 'babel',
      setup: (hooks) =>
        hooks.onLoad({ filter: /\.js$/ }, ({ path: file }) => ({
          contents: throughChain(fs.readFileSync(file, 'utf8'), file, 'inline').code,
        })),
    },
  },
  Vite: {
    build: (entry, plugins) =>
      vite.build({
        ...{ root: path.dirname(entry), configFile: false, logLevel: 'silent', plugins },
        build: {
          write: false,
          minify: false,
          lib: { entry, formats: ['es'] },
          rolldownOptions: { external: /^[@\w]/ },
        },
      }),
    ours: flagfoldVite,
    theirs: {
      name: 'babel',
      transform(source, id) {
        const { code, map } = id.startsWith('\0') ? {} : throughChain(source, id, true);
        return code === undefined ? undefined : { code, map };
      },
    },
  },
};

export default async function* bundlers() {
  for (const [name, { build, ours, theirs }] of Object.entries(BUNDLERS)) {
    const rounds = await withProject(2000, (folder, names) => {
      const entry = path.join(folder, 'index.js');
      fs.writeFileSync(
        entry,
        names.map((file, index) => `export * as m${index} from './${file}';`).join('\n'),
      );
      const plugins = { bare: () => [], ours: () => [ours(OPTIONS)], theirs: () => [theirs] };
      const contenders = Object.entries(plugins).map(([key, make]) => [key, () => build(entry, make())]);
      return takeTurns(Object.fromEntries(contenders), 5);
    });
    const [a, b] = ['ours', 'theirs'].map((key) =>
      Math.round(median(rounds.map((times) => times[key] - times.bare))),
    );
    yield row(`time added to ${name} ÷ the chain`, a / b, ['≤', 0.2], `${a} and ${b} ms`);
  }
}
