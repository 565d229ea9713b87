// What it costs to look into other files: through an alias and a barrel, and at a file whose exports come from flags.
import flagfold from 'babel-plugin-flagfold';
import esbuildEntry from 'babel-plugin-flagfold/esbuild';
import { build } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { writeFiles } from '../test/support/folders.mjs';
import { compileWith } from './contenders.mjs';
import { bestTimes, ratioRow } from './measure.mjs';
import { addFlagUses, FLAG_OPTIONS, withProject } from './project.mjs';

const CALL = "hasFeature('cart')";
const FOLLOWING = { ...FLAG_OPTIONS, followExports: ['./src/state.js'] };

/** A build of `count` followed files behind one `export *` barrel, each with an importer. */
const barrelTime = (count) =>
  withProject(0, async (cwd) => {
    fs.mkdirSync(path.join(cwd, 'src'));
    const each = (line) => Array.from({ length: count }, (_, index) => line(index));
    writeFiles(cwd, {
      'src/hooks.js': each((n) => `export * from './hooks/${n}';`).join('\n'),
      'src/main.js': each((n) => `import './pages/${n}';`).join('\n'),
      ...Object.fromEntries([
        ...each((n) => [
          `src/hooks/${n}.js`,
          `import { hasFeature } from '../lib/flags';\nexport const shows${n} = () => ${CALL};`,
        ]),
        ...each((n) => [
          `src/pages/${n}.js`,
          `import { shows${n} } from '../hooks';\nconsole.log(shows${n}());`,
        ]),
      ]),
    });
    await addFlagUses(cwd, []);
    const options = { ...FLAG_OPTIONS, followExports: ['./src/hooks/*'], mode: 'production' };
    const bundle = async () => {
      const settings = { absWorkingDir: cwd, entryPoints: ['src/main.js'], bundle: true, write: false };
      const { outputFiles } = await build({ ...settings, plugins: [esbuildEntry(options)] });
      if (/log\(shows/.test(outputFiles[0].text)) throw new Error('A flag was not folded.');
    };
    return (await bestTimes({ bundle }, 3)).bundle;
  });

/** Following an import through `count` barrels, each of which re-exports all the earlier ones. */
const sharedBarrelsTime = (count) =>
  withProject(0, async (cwd) => {
    fs.mkdirSync(path.join(cwd, 'src'));
    await addFlagUses(cwd, []);
    const upTo = (end) =>
      Array.from({ length: end }, (_, index) => `export * from './part${index}';\n`).join('');
    for (let index = 0; index < count; index++) writeFiles(cwd, { [`src/part${index}.js`]: upTo(index) });
    writeFiles(cwd, { 'src/all.js': `${upTo(count)}export * from './lib/flags';` });
    const source = {
      cwd,
      filename: 'src/main.js',
      code: `import { hasFeature } from './all';\nlog(${CALL});`,
    };
    const compile = () => {
      if (compileWith([[flagfold, { ...FLAG_OPTIONS }]], source).code.includes(CALL))
        throw new Error('A flag was not folded.');
    };
    return (await bestTimes({ compile }, 5)).compile;
  });

export default async function* following() {
  const times = await withProject(2000, async (cwd, names) => {
    const plain = names.map((name) => fs.readFileSync(path.join(cwd, name), 'utf8'));
    writeFiles(cwd, {
      'src/state.js': `import { hasFeature } from '@/lib';\nexport const showsCart = () => ${CALL};\n`,
    });
    await addFlagUses(cwd, names, '@/lib');
    const sources = names.map((name, index) => {
      const filename = path.join(cwd, name);
      const call = fs.readFileSync(filename, 'utf8');
      const importer = call
        .replace("{ hasFeature } from '@/lib'", "{ showsCart } from '@/state'")
        .replace(CALL, 'showsCart()');
      return { filename, texts: { plain: plain[index], call, importer } };
    });
    const contender = (options, text) => {
      let plugins;
      return (source) => {
        // Each round is a new build, which has read no other file yet.
        if (source === sources[0]) plugins = [[flagfold, { ...options }]];
        const { code } = compileWith(plugins, { cwd, filename: source.filename, code: source.texts[text] });
        if (code.includes(CALL) || code.includes('showsCart()')) throw new Error('A flag was not folded.');
      };
    };
    const contenders = {
      named: contender({ ...FLAG_OPTIONS, import: { module: '@/lib', name: 'hasFeature' } }, 'call'),
      call: contender(FLAG_OPTIONS, 'call'),
      importer: contender(FOLLOWING, 'importer'),
      plain: contender(FLAG_OPTIONS, 'plain'),
      bystander: contender(FOLLOWING, 'plain'),
    };
    return bestTimes(contenders, 4, sources);
  });
  yield ratioRow('an import through a barrel ÷ a direct one', times.call, times.named);
  yield ratioRow('an importer of a followed export ÷ the call itself', times.importer, times.call);
  yield ratioRow('any other file, with `followExports` ÷ without', times.bystander, times.plain);
  yield ratioRow(
    'esbuild, 150 followed files behind one barrel ÷ 30',
    await barrelTime(150),
    await barrelTime(30),
  );
  yield ratioRow(
    '80 barrels that share barrels ÷ 20, which is 15 times the re-exports',
    await sharedBarrelsTime(80),
    await sharedBarrelsTime(20),
  );
}
