// Executes compiled output, and gives what it logged.
import { transformSync } from 'esbuild';
import fs from 'node:fs';
import vm from 'node:vm';
import { require } from './babel.mjs';

const PACKAGES = ['tiny-invariant', 'tiny-warning', 'invariant', 'tslib'];

function evaluate(script, names) {
  const module = { exports: {} };
  const all = { module, exports: module.exports, ...names };
  const body = `return function () {${script}\n}`;
  vm.compileFunction(body, Object.keys(all))(...Object.values(all)).call(module.exports);
  return module.exports;
}

const toCommonJs = (code, loader) =>
  transformSync(code, {
    loader,
    format: 'cjs',
    platform: 'neutral',
    jsxFactory: 'h',
    banner: "'use strict';",
  }).code;

const asModule = (fn, others) => Object.assign(fn, { __esModule: true, default: fn }, others);

/** A flag call that was left logs `asked <name>`. Any other module logs that it was loaded. */
function importer(log, globals, modules, sources) {
  const isEnabled = (name) => {
    log(`asked ${name}`);
    return name !== 'off';
  };
  const invariant = (value, message) => {
    if (!value) throw new Error(message ?? 'no message');
    return value;
  };
  const warning = (...args) => log('warning', ...args);
  return function load(id) {
    if (id in modules) return modules[id];
    if (id in sources) return evaluate(toCommonJs(sources[id], 'ts'), { ...globals, require: load });
    if (PACKAGES.includes(id)) return evaluate(fs.readFileSync(require.resolve(id), 'utf8'), globals);
    if (/assert|^(node:)?module$|^babel-plugin-flagfold/.test(id)) return require(id);
    if (/flags|^\.+$/.test(id)) return asModule(isEnabled, { isEnabled, client: { isEnabled } });
    if (/checks|invariant/.test(id)) return asModule(invariant, { invariant, ensure: invariant, warning });
    log(`loaded ${id}`);
    const calls =
      (name) =>
      (...args) =>
        log(`${id} ${name}`, ...args);
    return asModule(calls('default'), { a: calls('a'), b: calls('b') });
  };
}

const show = (value) => (typeof value === 'object' ? JSON.stringify(value) : String(value));

/** `modules` has the exports of a module by its specifier, and `sources` has its code. */
export async function run(
  code,
  { mode = 'production', file = 'app.js', globals, modules = {}, sources = {} } = {},
) {
  const trace = [];
  const log = (...values) => {
    trace.push(values.map(show).join(' '));
    return values.at(-1);
  };
  const fail = (error) => log(error.code === 'ERR_ASSERTION' ? 'assertion failed' : `threw ${error.message}`);
  const console = {
    warn: log,
    debug(...values) {
      log('debug', ...values);
    },
    assert(ok) {
      if (!ok) log('console.assert');
    },
  };
  const h = (tag, props, ...children) => [tag.name ?? tag, ...children.filter((child) => child !== false)];
  const names = { log, fail, console, h, process: { env: { NODE_ENV: mode } } };
  const loader = file.split('.').at(-1);
  const needsCompiling = loader !== 'js' || /^(import|export) /m.test(code);
  const script = needsCompiling ? toCommonJs(code, loader) : code;
  try {
    const exported = evaluate(script, {
      ...names,
      require: importer(log, names, modules, sources),
      ...globals,
    });
    if (Object.keys(exported).length > 0) log('exports', Object.keys(exported).sort().join());
  } catch (error) {
    fail(error);
  }
  await new Promise(setImmediate);
  return trace;
}
