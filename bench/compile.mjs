// Compile time on the libraries' sources, over the same config without flagfold.
import fs from 'node:fs';
import { preset } from '../test/support/babel.mjs';
import { LIBRARIES } from '../test/support/libraries.mjs';
import { compileWith, contendersFor } from './contenders.mjs';
import { bestTimes, row } from './measure.mjs';

const idle = () => ({ visitor: { Identifier() {} } });

const NEIGHBOURS = {
  'preset-env and preset-typescript': {
    plugins: [],
    presets: [preset('env', { targets: 'defaults', modules: false }), preset('typescript')],
  },
  'one idle plugin': { plugins: [idle], presets: [] },
};

export default async function* compile() {
  for (const [name, { plugins, presets }] of Object.entries(NEIGHBOURS)) {
    const sources = Object.values(LIBRARIES).flatMap((load) => {
      const { cwd, files, options } = load();
      const entries = Object.entries({ alone: [], ...contendersFor(options) });
      // Babel sets a plugin up once for as long as it is handed the same list.
      const lists = Object.fromEntries(entries.map(([key, list]) => [key, [...list, ...plugins]]));
      return files.map((filename) => ({ cwd, filename, code: fs.readFileSync(filename, 'utf8'), lists }));
    });
    // The usual place in a config is after other plugins, which may write a use.
    for (const { lists } of plugins.length > 0 ? sources : []) lists.late ??= [...plugins, lists.flagfold[0]];
    const contenders = Object.keys(sources[0].lists).map((key) => [
      key,
      (source) => compileWith(source.lists[key], source, { presets }),
    ]);
    const times = await bestTimes(Object.fromEntries(contenders), 15, sources);
    const ratio = (key) => times[key] / times.alone;
    for (const [label, ours, theirs] of [
      [`beside ${name}`, 'flagfold', 'chain'],
      [`beside ${name}, with prune`, 'pruning', 'pruningChain'],
    ]) {
      const detail = `${Math.round(times.alone)} ms alone; the chain takes ${ratio(theirs).toFixed(2)}`;
      yield row(`compile time ${label}`, ratio(ours), detail);
    }
    if (times.late)
      yield row(
        `compile time, listed after ${name}`,
        ratio('late'),
        `listed first, ${ratio('flagfold').toFixed(3)}`,
      );
  }
}
