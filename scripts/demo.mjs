// Compiles the .babelrc example, and shows what that saves.
import { transformSync } from '@babel/core';
import flagfold from 'babel-plugin-flagfold';
import fs from 'node:fs';
import path from 'node:path';
import { minify_sync as minify } from 'terser';

const cwd = path.join(import.meta.dirname, '../examples/babelrc-terser');
const read = (file) => fs.readFileSync(path.join(cwd, file), 'utf8');
const show = (title, text) => console.log(`\n--- ${title}\n${text.trim()}`);

const filename = 'src/index.js';
const source = read(filename);
const { code } = transformSync(source, {
  cwd,
  filename,
  babelrc: false,
  configFile: false,
  plugins: [flagfold],
});
const [before, after] = [source, code].map((text) => minify(text, { module: true }).code);

show('flagfold.config.json', read('flagfold.config.json'));
show('Source', source);
show('Output', code);
show('Output, minified', after);
show('Minified size', `${before.length} bytes without flagfold, ${after.length} bytes with it`);
