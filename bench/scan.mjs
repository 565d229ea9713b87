// flagfold's own scope scan beside Babel's crawl, on the same TypeScript.
import { parseSync, traverse, types } from '@babel/core';
import fs from 'node:fs';
import { require } from '../test/support/babel.mjs';
import { LIBRARIES } from '../test/support/libraries.mjs';
import { bestTimes, ratioRow } from './measure.mjs';

const { scanProgram } = require('./build/engine/analysis/scan/index.js');

export default async function* scan() {
  const { files } = Object.values(LIBRARIES)
    .map((load) => load())
    .find(({ files: all }) => all.some((file) => file.endsWith('router.ts')));
  const texts = files.map((file) => fs.readFileSync(file, 'utf8'));
  // Each round gets a fresh AST, since Babel caches its scopes by node.
  const timed = (work) => (code) => {
    const ast = parseSync(code, { configFile: false, parserOpts: { plugins: ['typescript'] } });
    const start = performance.now();
    work(ast);
    return performance.now() - start;
  };
  const contenders = {
    scan: timed((ast) => scanProgram(types, ast.program)),
    crawl: timed((ast) => traverse(ast, { Program: (program) => program.stop() })),
  };
  const kilobytes = Math.round(texts.join('').length / 1000);
  for (const [name, rounds] of [
    ['the first time', 1],
    ['warm', 15],
  ]) {
    const times = await bestTimes(contenders, rounds, texts);
    yield ratioRow(
      `Babel's crawl ÷ flagfold's scan, on ${kilobytes} kB of TypeScript, ${name}`,
      times.crawl,
      times.scan,
    );
  }
}
