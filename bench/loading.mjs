// What a new process pays for the plugin, over what it pays for Babel.
import { bestTimes, measureProcess, ratioRow } from './measure.mjs';

const LOAD_BABEL = "const babel = require('@babel/core');";
const LOAD_PLUGIN = "const plugin = require('babel-plugin-flagfold');";
const compileWith = (plugins) =>
  `babel.transformSync('log(__DEV__)', { configFile: false, plugins: [${plugins}] });`;

function timeOf(code, earlier = '') {
  const script = `const clock = process.hrtime.bigint; ${earlier}
    const start = clock(); ${code} process.stdout.write(String(clock() - start));`;
  return measureProcess(['-e', script], import.meta.dirname).stdout / 1e6;
}

export default async function* loading() {
  const start = LOAD_BABEL + compileWith('');
  const times = await bestTimes(
    {
      startBabel: () => timeOf(start),
      start: () => timeOf(LOAD_PLUGIN + compileWith('plugin'), start),
    },
    21,
  );
  yield ratioRow('the plugin ÷ @babel/core, up to the end of a first compile', times.start, times.startBabel);
}
