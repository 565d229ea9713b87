// Runs the command while something goes wrong with the disk or the process.
import { makeFolder } from './folders.mjs';

/** The environment in which `code` runs first. `before(name, action)` calls `action` ahead of each `fs[name]`. */
export function disturbedBy(code) {
  const folder = makeFolder({
    'disturb.cjs': `const fs = require('node:fs');
      function before(name, action) {
        const own = fs[name];
        fs[name] = (...args) => (action(...args), own(...args));
      }
      const fail = (code) => { throw Object.assign(new Error(code), { code }); };
      ${code}`,
  });
  return { env: { NODE_OPTIONS: `--require ${JSON.stringify(`${folder}/disturb.cjs`)}` } };
}
