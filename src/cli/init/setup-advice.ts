// The lines that add flagfold to each toolchain, for `flagfold init`. Their options come from flagfold.config.json.
import fs from 'node:fs';
import path from 'node:path';
import { isRecord } from '../../options/check';
import { isWorkspace, manifestOf } from '../../options/packages';
import { SCRIPT } from '../../util/filenames';
import { holds, packageFolderOf, shortPath } from '../../util/paths';
import { dependenciesOf, packagesAmong } from '../project/workspace';

interface Toolchain {
  /** Its config file is `<name>.config.*`. */
  readonly name: string;
  /** Its commands in a script, and its packages. By default, its name. */
  readonly words?: readonly string[];
  readonly lines: readonly string[];
  /** For a tool that takes no plugin in a config of its own, the line that comes before the others. */
  readonly heading?: (where: string) => string;
}

const withEntry = (entry: string, place = 'plugins: [flagfold()],'): string[] => [
  `import flagfold from 'babel-plugin-flagfold/${entry}';`,
  place,
];

const BABEL_LINE = '"plugins": ["flagfold"]';
const BABEL = `In the Babel config, or else in a new .babelrc:\n  ${BABEL_LINE}`;

// A framework comes before the bundler that it stands on.
const TOOLCHAINS: readonly Toolchain[] = [
  {
    name: 'next',
    lines: [
      "import { withFlagfold } from 'babel-plugin-flagfold/next';",
      'export default withFlagfold(nextConfig);',
    ],
  },
  {
    name: 'metro',
    words: ['metro', 'react-native', 'expo'],
    lines: [`cacheVersion: require('babel-plugin-flagfold/cache').cacheKey(),\n${BABEL}`],
  },
  {
    name: 'nuxt',
    words: ['nuxt', 'nuxi'],
    lines: [
      "import flagfoldOnServer from 'babel-plugin-flagfold/rollup';",
      ...withEntry('vite', 'vite: { plugins: [flagfold()] },'),
      'nitro: { rollupConfig: { plugins: [flagfoldOnServer()] } },',
    ],
  },
  { name: 'astro', lines: withEntry('vite', 'vite: { plugins: [flagfold()] },') },
  {
    name: 'rsbuild',
    words: ['rsbuild', '@rsbuild/core'],
    lines: withEntry('rspack', 'tools: { rspack: { plugins: [flagfold()] } },'),
  },
  { name: 'vite', words: ['vite', '@sveltejs/kit', '@react-router/dev'], lines: withEntry('vite') },
  { name: 'tsup', lines: withEntry('esbuild', "esbuildPlugins: [flagfold({ mode: 'production' })],") },
  { name: 'tsdown', lines: withEntry('rolldown', "plugins: [flagfold({ mode: 'production' })],") },
  { name: 'rspack', words: ['rspack', '@rspack/core'], lines: withEntry('rspack') },
  {
    name: 'craco',
    words: ['craco', '@craco/craco'],
    lines: withEntry('webpack', 'webpack: { plugins: { add: [flagfold()] } },'),
  },
  {
    name: 'react-scripts',
    heading: (where) =>
      `${where} builds with react-scripts, which takes no plugin. Eject, and add to its webpack config:`,
    lines: withEntry('webpack'),
  },
  { name: 'webpack', lines: withEntry('webpack') },
  {
    name: 'tsdx',
    heading: (where) =>
      `${where} builds with tsdx, which keeps running babel-plugin-dev-expression for __DEV__, invariant and warning. Add to a .babelrc there:`,
    lines: [BABEL_LINE],
  },
  ...['rolldown', 'rollup', 'esbuild'].map((name) => ({ name, lines: withEntry(name) })),
];

/** The words of a package's build script, with each other script that it names written out. */
function buildWordsOf(folder: string): string[] {
  const { scripts } = manifestOf(folder);
  if (!isRecord(scripts)) return [];
  const seen = new Set<string>();
  const expand = (word: string): string[] => {
    const name = word.replace(/^(npm|yarn|pnpm):/, '');
    const script = scripts[name];
    if (typeof script !== 'string' || seen.has(name)) return [word];
    seen.add(name);
    // In `vite build`, "build" is no script.
    return [word, ...script.split(/[\s"'=;&|]+/).flatMap(expand)];
  };
  const names = Object.keys(scripts).filter((name) => /^(build|bundle)(:prod\w*)?$/.test(name));
  return names.sort().reverse().flatMap(expand);
}

const isNamedIn = (words: readonly string[], tool: Toolchain): boolean =>
  words.some((word) => (tool.words ?? [tool.name]).includes(word));

/** tsdx always runs babel-plugin-dev-expression. */
export const buildsWithTsdx = (folder: string): boolean => buildWordsOf(folder).includes('tsdx');

/** The lines for the package in `folder`. Its build script is the best evidence, then its config files and dependencies. */
function linesFor(folder: string): string[] {
  const words = buildWordsOf(folder);
  const files = fs.readdirSync(folder).sort((a, b) => a.length - b.length);
  const usualConfigOf = ({ name }: Toolchain): string | undefined =>
    files.find((file) => file.startsWith(`${name}.config.`) && SCRIPT.test(file));
  const named = TOOLCHAINS.find((tool) => isNamedIn(words, tool));
  if (!named && words.includes('babel')) return [];
  const tool =
    named ??
    TOOLCHAINS.find(usualConfigOf) ??
    TOOLCHAINS.find((each) => isNamedIn(dependenciesOf(folder), each));
  if (!tool)
    return words.includes('tsc')
      ? [`tsc takes no plugin, so run Babel after it, as docs/libraries.md shows.\n${BABEL}`]
      : [];
  // `webpack --mode production --config tools/prod.js`
  const start = words.findIndex((word) => isNamedIn([word], tool));
  const command = named ? words.slice(start, start + 8) : [];
  const given = command.find(
    (word, index) =>
      /^(-c|--config)$/.test(command[index - 1] ?? '') && SCRIPT.test(word) && holds(folder, word),
  );
  const config = given ?? usualConfigOf(tool);
  const heading = config
    ? `In ${shortPath(path.join(folder, config))}:`
    : `There is no ${shortPath(path.join(folder, tool.name))}.config file. Create one, or add to the options that you give ${tool.name}:`;
  return [[tool.heading?.(shortPath(folder) || 'This package') ?? heading, ...tool.lines].join('\n  ')];
}

/** What to add to the build of each package that holds one of the `users` of flags. An application also compiles the packages that it depends on. */
export function adviceFor(files: readonly string[], users: readonly string[], isLibrary: boolean): string {
  const here = process.cwd();
  const holders = new Set(users.map((file) => packageFolderOf(file) ?? here));
  const names = [...holders].map((folder) => manifestOf(folder).name);
  const packages = packagesAmong(files);
  const builders = packages.filter(
    (folder) =>
      holders.has(folder) || (!isLibrary && dependenciesOf(folder).some((name) => names.includes(name))),
  );
  // Where none of those has a build, it is this package's, or else that of any package in the workspace.
  const lines = [
    builders,
    [packageFolderOf(path.join(here, 'any')) ?? here],
    isWorkspace(here) ? packages : [],
  ]
    .map((folders) => folders.flatMap(linesFor))
    .find((found) => found.length > 0);
  const isTyped = [here, ...packages].some((folder) => holds(folder, 'tsconfig.json'));
  return [
    ...(builders.some((folder) => folder !== here) ? ['Each package finds this config by itself.'] : []),
    ...(lines ?? [BABEL]),
    ...(isTyped
      ? ['', 'For TypeScript, "flagfold types --out src/flagfold.d.ts" declares __DEV__ and the features.']
      : []),
  ].join('\n');
}
