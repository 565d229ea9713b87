import { defineConfig } from 'vitest/config';

const project = (name, include, more) => ({
  test: {
    name,
    include,
    // The built package runs as users load it, and not through Vite.
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 300_000,
    hookTimeout: 900_000,
    ...more,
  },
});

const compiling = ['test/*.test.mjs', 'test/behaviour/*.test.mjs', 'test/property/prune.test.mjs'];
const offline = ['test/*.test.mjs', 'test/{behaviour,cli,integration,property,runtime}/*.test.mjs'];

export default defineConfig({
  test: {
    projects: [
      project('babel7', offline),
      project('babel8', compiling, { env: { TEST_BABEL: '8' } }),
      // These two install packages from npm.
      project('published', ['test/published/*.test.mjs']),
      project('toolchains', ['test/toolchains/*.test.mjs']),
    ],
  },
});
