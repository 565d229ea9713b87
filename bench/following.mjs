// What it costs to follow an import through an alias and a barrel, over a target that names that import.
import flagfold from 'babel-plugin-flagfold';
import fs from 'node:fs';
import path from 'node:path';
import { compileWith } from './contenders.mjs';
import { median, row, takeTurns } from './measure.mjs';
import { addFlagUses, FLAG_OPTIONS, withProject } from './project.mjs';

export default async function* following() {
  const rounds = await withProject(2000, async (cwd, names) => {
    await addFlagUses(cwd, names, '@/lib');
    const filenames = names.map((name) => path.join(cwd, name));
    const sources = filenames.map((filename) => ({ cwd, filename, code: fs.readFileSync(filename, 'utf8') }));
    const contender = (options) => {
      let plugins;
      return (source) => {
        // Each round is a new build, which has read no other file yet.
        if (source === sources[0]) plugins = [[flagfold, { ...options }]];
        if (compileWith(plugins, source).code.includes("hasFeature('cart')"))
          throw new Error('A flag was not folded.');
      };
    };
    const named = contender({ ...FLAG_OPTIONS, import: { module: '@/lib', name: 'hasFeature' } });
    return takeTurns({ named, followed: contender(FLAG_OPTIONS) }, 5, sources);
  });
  const [a, b] = ['followed', 'named'].map((key) => Math.round(median(rounds.map((times) => times[key]))));
  const ratio = median(rounds.map((times) => times.followed / times.named));
  yield row('compile time with following', ratio, `${a} and ${b} ms`);
}
