import { defineConfig } from 'vitest/config';

const project = (name, include, more) => ({
  test: {
    name,
    include,
    // The built package runs as users load it, and not through Vite.
    server: { deps: { external: [/\/(dist|build)\//] } },
    setupFiles: ['test/support/setup.mjs'],
    testTimeout: 300_000,
    hookTimeout: 900_000,
    ...more,
  },
});

const compiling = [
  'test/fixtures.test.mjs',
  'test/{babel,compile,transforms,prune,engine,options,util}/**/*.test.mjs',
];

const offlineProject = (name, include, env) =>
  project(name, include, {
    // Loading Babel and TypeScript again for each file would take longer than most files' tests.
    isolate: false,
    // Node 20 reads these certificates at each start, and the tests start it hundreds of times.
    env: { NODE_EXTRA_CA_CERTS: '', ...env },
  });

export default defineConfig({
  test: {
    projects: [
      offlineProject('babel7', [
        ...compiling,
        'test/{cli,runtime}/**/*.test.mjs',
        'test/property/quick.test.mjs',
      ]),
      offlineProject('babel8', compiling, { TEST_BABEL: '8' }),
      offlineProject('long', ['test/{bundlers,integration}/*.test.mjs', 'test/property/!(quick).test.mjs']),
      offlineProject('long-babel8', ['test/property/prune.test.mjs'], { TEST_BABEL: '8' }),
      // These two install packages from npm.
      project('published', ['test/published/*.test.mjs']),
      project('toolchains', ['test/toolchains/*.test.mjs']),
    ],
  },
});
