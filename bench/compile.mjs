// Compile time on the libraries' sources, as they are published.
import fs from 'node:fs';
import { LIBRARIES } from '../test/support/libraries.mjs';
import { compileWith, contendersFor } from './contenders.mjs';
import { median, row, takeTurns } from './measure.mjs';

export default async function* compile() {
  const sources = Object.values(LIBRARIES).flatMap((load) => {
    const { cwd, files, options } = load();
    const lists = contendersFor(options);
    return files.map((filename) => ({ cwd, filename, code: fs.readFileSync(filename, 'utf8'), lists }));
  });
  const contenders = Object.keys(sources[0].lists).map((name) => [
    name,
    (source) => compileWith(source.lists[name], source),
  ]);
  const rounds = await takeTurns(Object.fromEntries(contenders), 21, sources);
  const ratio = (a, b) => median(rounds.map((times) => times[a] / times[b]));

  const chain = (name) => `its chain takes ${ratio(name, 'bare').toFixed(2)}`;
  const bare = `${sources.length} files; bare Babel takes ${Math.round(median(rounds.map((times) => times.bare)))} ms`;
  yield row('compile time ÷ bare Babel', ratio('flagfold', 'bare'), ['≤', 1.05], bare);
  yield row('compile time ÷ the chain', ratio('flagfold', 'chain'), ['<', 1]);
  yield row('with prune ÷ bare Babel', ratio('pruning', 'bare'), ['≤', 1.15]);
  yield row('with prune ÷ the pruning chain', ratio('pruning', 'pruningChain'), ['<', 1]);
  yield row('beside an idle plugin ÷ bare Babel', ratio('flagfoldBeside', 'bare'), undefined, chain('chain'));
  yield row('the same with prune', ratio('pruningBeside', 'bare'), undefined, chain('pruningChain'));
}
