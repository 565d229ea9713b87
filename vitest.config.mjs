import { defineConfig } from 'vitest/config';

const project = (name, include, env) => ({
  test: {
    name,
    include,
    env,
    // The built package runs as users load it, and not through Vite.
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});

const compiling = ['test/*.test.mjs', 'test/behaviour/*.test.mjs', 'test/property/prune.test.mjs'];

export default defineConfig({
  test: {
    projects: [
      project('babel7', ['test/**/*.test.mjs'], { TEST_BABEL: '7' }),
      project('babel8', compiling, { TEST_BABEL: '8' }),
    ],
  },
});
