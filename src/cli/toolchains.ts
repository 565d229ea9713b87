// The lines that add flagfold to each toolchain, for `flagfold init`. Their options come from flagfold.config.json.
interface Toolchain {
  /** A package that shows it is in use. */
  readonly packages: RegExp;
  readonly lines: string;
}

const asPlugin = (file: string, entry: string, place: string): string =>
  `In ${file}:\n  import flagfold from 'babel-plugin-flagfold/${entry}';\n  ${place}`;

const BABEL = 'In the Babel config:\n  "plugins": ["flagfold"]';

// A framework comes before the bundler that it stands on.
const TOOLCHAINS: readonly Toolchain[] = [
  {
    packages: /^next$/,
    lines:
      "In next.config.mjs:\n  import { withFlagfold } from 'babel-plugin-flagfold/next';\n  export default withFlagfold(nextConfig);",
  },
  {
    packages: /^(metro|react-native|expo)$/,
    lines: `${BABEL}\nIn metro.config.js:\n  cacheVersion: require('babel-plugin-flagfold/cache').cacheKey(),`,
  },
  { packages: /^astro$/, lines: asPlugin('astro.config.mjs', 'vite', 'vite: { plugins: [flagfold()] },') },
  {
    packages: /^(vite|vitest|@sveltejs\/kit)$/,
    lines: asPlugin('vite.config.js', 'vite', 'plugins: [flagfold()],'),
  },
  {
    packages: /^tsup$/,
    lines: asPlugin('tsup.config.js', 'esbuild', "esbuildPlugins: [flagfold({ mode: 'production' })],"),
  },
  {
    packages: /^tsdown$/,
    lines: asPlugin('tsdown.config.js', 'rolldown', "plugins: [flagfold({ mode: 'production' })],"),
  },
  { packages: /^@rspack\/core$/, lines: asPlugin('rspack.config.mjs', 'rspack', 'plugins: [flagfold()],') },
  ...['webpack', 'rolldown', 'rollup'].map((name) => ({
    packages: new RegExp(`^${name}$`),
    lines: asPlugin(`${name}.config.mjs`, name, 'plugins: [flagfold()],'),
  })),
  { packages: /^esbuild$/, lines: asPlugin('the build script', 'esbuild', 'plugins: [flagfold()],') },
];

export const linesFor = (dependencies: readonly string[]): string =>
  TOOLCHAINS.find(({ packages }) => dependencies.some((name) => packages.test(name)))?.lines ?? BABEL;
