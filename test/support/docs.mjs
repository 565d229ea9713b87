// The code blocks of the README and the docs.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './babel.mjs';
import { readFile } from './folders.mjs';
import { environment, output } from './projects.mjs';

export const PAGES = ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)];

/** `name` is what a first line such as `// .babelrc` says. */
export const blocksOf = (page) =>
  [...readFile(ROOT, page).matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(([, language, text]) => {
    const [line = '', name] = /^\/\/ (.+)\n/.exec(text) ?? [];
    return { language, name, code: text.slice(line.length) };
  });

/** Whether a walkthrough writes or runs this block. The others stand alone. */
export const isStep = ({ name, language }) =>
  language !== 'sh' && !['options', 'before', 'after'].includes(name);

export const snippet = (page, name) => blocksOf(page).find((block) => block.name === name).code;

/** Runs each `$` line of a console block. It must succeed, and print what follows it if anything does. */
export function expectSession(folder, session) {
  const env = { NO_COLOR: '1', PATH: ['node_modules/.bin', environment().PATH].join(path.delimiter) };
  for (const step of session.split(/^\$ /m).slice(1)) {
    const [command, ...shown] = step.trim().split('\n');
    // With the tools on PATH, npx has nothing to add but its start-up time.
    const printed = output(folder, ['sh', '-c', command.replace(/^npx /, '')], { env });
    if (shown.length > 0) expect(printed, command).toBe(shown.join('\n'));
  }
}
