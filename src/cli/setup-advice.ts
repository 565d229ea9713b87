// The lines that add flagfold to each toolchain, for `flagfold init`. Their options come from flagfold.config.json.
import fs from 'node:fs';
import path from 'node:path';
import { holds, isWorkspace, shortPath } from '../options/paths';
import { Project } from '../project';
import { dependenciesOf } from '../project/workspace';
import { SCRIPT } from '../tree/parse';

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
  {
    packages: /^nuxt$/,
    lines: [
      "In nuxt.config.ts:\n  import flagfold from 'babel-plugin-flagfold/vite';",
      "  import flagfoldOnServer from 'babel-plugin-flagfold/rollup';",
      '  vite: { plugins: [flagfold()] },',
      '  nitro: { rollupConfig: { plugins: [flagfoldOnServer()] } },',
    ].join('\n'),
  },
  { packages: /^astro$/, lines: asPlugin('astro.config.mjs', 'vite', 'vite: { plugins: [flagfold()] },') },
  {
    packages: /^(vite|vitest|@sveltejs\/kit|@react-router\/dev)$/,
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

/** The lines for the package in `folder`, with the names of the config files that are there. */
function linesFor(folder: string): string | undefined {
  const dependencies = dependenciesOf(folder);
  const names = fs.readdirSync(folder);
  const lines = TOOLCHAINS.find(({ packages }) => dependencies.some((name) => packages.test(name)))?.lines;
  return lines?.replace(/(?<=^In )(\w+\.config\.)\w+/gm, (usual, stem: string) => {
    const name = names.find((each) => each.startsWith(stem) && SCRIPT.test(each)) ?? usual;
    return shortPath(path.join(folder, name));
  });
}

/** What to add to the build. At a workspace's root, that is for each package that has a build of its own. */
export function adviceFor(project: Project): string {
  const here = process.cwd();
  const manifests = isWorkspace(here)
    ? project.list(here).files.filter((file) => path.basename(file) === 'package.json')
    : [];
  const inner = manifests.map((file) => path.dirname(file)).filter((folder) => folder !== here);
  const ofPackages = [...new Set(inner.flatMap((folder) => linesFor(folder) ?? []))];
  const isTyped = [here, ...inner].some((folder) => holds(folder, 'tsconfig.json'));
  return [
    ...(ofPackages.length > 0
      ? ['Each package of this workspace finds this config by itself.', ...ofPackages]
      : [linesFor(here) ?? BABEL]),
    ...(isTyped
      ? ['', 'For TypeScript, "flagfold types --out src/flagfold.d.ts" declares __DEV__ and the features.']
      : []),
  ].join('\n');
}
