// The size of each library's minified production bundle.
import { bundleLibrary, dnd, LIBRARIES, readSource } from '../test/support/libraries.mjs';
import { compileWith, contendersFor } from './contenders.mjs';
import { row } from './measure.mjs';

/** Every specifier of the flag import, so that the chain folds all that it can. */
function flagImportsOf(files) {
  const imports = files.flatMap((file) => [
    ...readSource(file).matchAll(/import ([^;]*\bisEnabled\b[^;]*) from ['"](.+)['"]/g),
  ]);
  const targets = imports.map(([, names, module]) => ({
    module,
    name: names.includes('{') ? 'isEnabled' : 'default',
  }));
  return [...new Map(targets.map((target) => [JSON.stringify(target), target])).values()];
}

export default async function* bytes() {
  for (const [name, load] of Object.entries({ ...LIBRARIES, '@hello-pangea/dnd': dnd })) {
    const library = load();
    const lists = contendersFor(library.options, flagImportsOf(library.files));
    const sizeOf = async (plugins) => {
      const compile = (filename) =>
        compileWith(plugins, { code: readSource(filename), filename, cwd: library.cwd }).code;
      return Buffer.byteLength(await bundleLibrary(library, compile));
    };
    // The pruning chain ends in a general minifier, which also edits code that no flag decides.
    const minified = [...lists.pruning, lists.pruningChain.at(-1)];
    const [ours, pruned, oursMinified, theirs, theirsPruned] = await Promise.all(
      [lists.flagfold, lists.pruning, minified, lists.chain, lists.pruningChain].map(sizeOf),
    );
    const detail = `${ours} and ${theirs}; with pruning ${pruned}, with the chain's minifier too ${oursMinified}, and ${theirsPruned}`;
    yield row(`${name}, bytes over the chain`, ours - theirs, detail);
  }
}
