// Compiles an example by the `demo` env of the repository's babel.config.json, and shows what that saves.
import { transformSync } from '@babel/core';
import fs from 'node:fs';
import path from 'node:path';
import { minify_sync as minify } from 'terser';

const root = path.join(import.meta.dirname, '..');
const example = path.join(root, 'examples/babelrc-terser');
const read = (file) => fs.readFileSync(path.join(example, file), 'utf8');
const show = (title, text) => console.log(`\n--- ${title}\n${text.trim()}`);

const filename = path.join(example, 'src/index.js');
const source = fs.readFileSync(filename, 'utf8');
const { code } = transformSync(source, { cwd: root, filename, envName: 'demo', babelrc: false });
const [before, after] = [source, code].map((text) => minify(text, { module: true }).code);

show('flagfold.config.json', read('flagfold.config.json'));
show('Source', source);
show('Output', code);
show('Output, minified', after);
show('Minified size', `${before.length} bytes without flagfold, ${after.length} bytes with it`);
