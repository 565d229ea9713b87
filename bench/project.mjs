// A large project, made by repeating the libraries' files.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { LIBRARIES, readSource } from '../test/support/libraries.mjs';
import { compileWith, contendersFor } from './contenders.mjs';

export const OPTIONS = { assert: true };
export const FLAG_OPTIONS = {
  import: { module: './src/lib/flags', name: 'hasFeature' },
  features: { cart: true },
};

/** Adds a flag function behind a barrel of 500 re-exports, and a use of it, imported `from` there, to each of `names`. */
export async function addFlagUses(folder, names, from) {
  const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
  fs.mkdirSync(path.join(folder, 'src/lib'));
  const parts = Array.from({ length: 499 }, (_, index) => `part${index}`);
  for (const part of parts) write(`src/lib/${part}.js`, `export const ${part} = () => '${part}';\n`);
  write('src/lib/flags.js', 'export const hasFeature = (name) => globalThis.flags[name];\n');
  write('src/lib/index.js', [...parts, 'flags'].map((part) => `export * from './${part}';\n`).join(''));
  write('package.json', '{}');
  write('tsconfig.json', JSON.stringify({ compilerOptions: { paths: { '@/*': ['./src/*'] } } }));
  for (const name of names) {
    const code = fs.readFileSync(path.join(folder, name), 'utf8');
    write(
      name,
      `import { hasFeature } from '${from}';\n${code}\nif (hasFeature('cart')) console.log('cart');\n`,
    );
  }
  // A file that was saved a moment ago is compared by its content, which is slower.
  await setTimeout(2500);
}

/** Calls `use` with a folder of `count` modules of 1 to 10 kB, of which every tenth has a use. */
export async function withProject(count, use) {
  const { flagfold } = contendersFor(OPTIONS);
  const sources = Object.values(LIBRARIES)
    .flatMap((load) => load().files)
    // Bare names, which the builds leave external.
    .map((file) => readSource(file).replace(/(from|import) (['"])\.[./]*/g, '$1 $2lib/'))
    .filter(({ length }) => length >= 1000 && length <= 10_000);
  const hasUse = (code) => compileWith(flagfold, { code }).code !== compileWith([], { code }).code;
  const [using, others] = [true, false].map((wanted) => sources.filter((code) => hasUse(code) === wanted));

  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'flagfold-bench-')));
  const names = Array.from(
    { length: count },
    (_, index) => `src/part${Math.floor(index / 100)}/m${index}.js`,
  );
  names.forEach((name, index) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    const code = index % 10 === 0 ? using[(index / 10) % using.length] : others[index % others.length];
    fs.writeFileSync(path.join(folder, name), code);
  });
  try {
    return await use(folder, names);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
