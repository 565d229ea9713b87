// The code blocks of the README and the docs.
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './babel.mjs';
import { readFile } from './folders.mjs';

export const PAGES = ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)];

/** `name` is what a first line such as `// .babelrc` says. */
export const blocksOf = (page) =>
  [...readFile(ROOT, page).matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(([, language, text]) => {
    const [line = '', name] = /^\/\/ (.+)\n/.exec(text) ?? [];
    return { language, name, code: text.slice(line.length) };
  });

export const snippet = (page, name) => blocksOf(page).find((block) => block.name === name).code;
