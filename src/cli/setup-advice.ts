// The lines that add flagfold to each toolchain, for `flagfold init`. Their options come from flagfold.config.json.
import fs from 'node:fs';
import path from 'node:path';
import { isRecord } from '../options/check';
import { holds, isWorkspace, manifestOf, packageFolderOf, shortPath } from '../options/paths';
import { dependenciesOf } from '../project/workspace';
import { SCRIPT } from '../tree/parse';

interface Toolchain {
  /** Its config file is `<name>.config.*`. */
  readonly name: string;
  /** Its commands in a script, and its packages. By default, its name. */
  readonly words?: readonly string[];
  readonly lines: readonly string[];
}

const withEntry = (entry: string, place = 'plugins: [flagfold()],'): string[] => [
  `import flagfold from 'babel-plugin-flagfold/${entry}';`,
  place,
];

const BABEL = 'In the Babel config:\n  "plugins": ["flagfold"]';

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
  { name: 'webpack', words: ['webpack', 'react-scripts', 'craco'], lines: withEntry('webpack') },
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

/** The lines for the package in `folder`. Its build script is the best evidence, then its config files and dependencies. */
function linesFor(folder: string): string | undefined {
  const words = buildWordsOf(folder);
  const files = fs.readdirSync(folder).sort((a, b) => a.length - b.length);
  const namedIn = (list: readonly string[]) => (tool: Toolchain) =>
    list.some((word) => (tool.words ?? [tool.name]).includes(word));
  const usualConfigOf = ({ name }: Toolchain): string | undefined =>
    files.find((file) => file.startsWith(`${name}.config.`) && SCRIPT.test(file));
  const tool =
    TOOLCHAINS.find(namedIn(words)) ??
    (words.includes('babel')
      ? undefined
      : (TOOLCHAINS.find(usualConfigOf) ?? TOOLCHAINS.find(namedIn(dependenciesOf(folder)))));
  if (!tool) return undefined;
  const start = words.findIndex((word) => namedIn([word])(tool));
  const given = words.find(
    (word, index) =>
      start >= 0 &&
      index > start &&
      index < start + 8 &&
      /^(-c|--config)$/.test(words[index - 1] ?? '') &&
      holds(folder, word) &&
      SCRIPT.test(word),
  );
  const config = given ?? usualConfigOf(tool);
  const place = config
    ? shortPath(path.join(folder, config))
    : `the ${tool.name} config of ${shortPath(folder) || 'this package'}`;
  return [`In ${place}:`, ...tool.lines].join('\n  ');
}

/** What to add to the build of each package that holds one of the `users` of flags, or depends on such a package. */
export function adviceFor(files: readonly string[], users: readonly string[]): string {
  const here = process.cwd();
  const holders = new Set(users.map((file) => packageFolderOf(file) ?? here));
  const names = [...holders].map((folder) => manifestOf(folder).name);
  const packages = files
    .filter((file) => path.basename(file) === 'package.json')
    .map((file) => path.dirname(file));
  const builders = packages.filter(
    (folder) => holders.has(folder) || dependenciesOf(folder).some((name) => names.includes(name)),
  );
  const linesOf = (folders: readonly string[]): string[] | undefined => {
    const lines = folders.flatMap((folder) => linesFor(folder) ?? []);
    return lines.length > 0 ? lines : undefined;
  };
  const isTyped = [here, ...packages].some((folder) => holds(folder, 'tsconfig.json'));
  return [
    ...(builders.some((folder) => folder !== here) ? ['Each package finds this config by itself.'] : []),
    ...(linesOf(builders) ??
      linesOf([packageFolderOf(path.join(here, 'any')) ?? here]) ??
      linesOf(isWorkspace(here) ? packages : []) ?? [BABEL]),
    ...(isTyped
      ? ['', 'For TypeScript, "flagfold types --out src/flagfold.d.ts" declares __DEV__ and the features.']
      : []),
  ].join('\n');
}
