// The files that are used from outside the project's own imports: a package's entries, a router's pages, and tests.
import path from 'node:path';
import picomatch from 'picomatch';
import { isRecord } from '../../options/check';
import { manifestOf } from '../../options/packages';
import { withSlashes } from '../../util/filenames';
import { packageFolderOf } from '../../util/paths';

const ENTRY_FIELDS = [
  'main',
  'module',
  'browser',
  'source',
  'types',
  'typings',
  'bin',
  'exports',
  'svelte',
  'react-native',
];
const FILE_ROUTERS = [
  'next',
  'nuxt',
  'astro',
  'gatsby',
  'expo-router',
  '@sveltejs/kit',
  '@remix-run/react',
  '@react-router/dev',
  '@solidjs/start',
];
const ROUTE =
  /^(src\/)?(pages\/|(app\/)?routes\/|app\/(.*\/)?(page|layout|route|loading|error|not-found|template|default)$|(middleware|proxy|instrumentation)$)/;
const BUILD_FOLDERS = /^((src|source|dist|lib|build|out|esm?|cjs|umd|types)\/)*/;

export const TEST_FILE = /[./\\](test|spec|stories|story|cy)\.\w+$/;
const TEST_FOLDER = /[/\\](__tests__|__mocks__|tests?|cypress|e2e)[/\\]/;

export const isTest = (root: string, file: string): boolean =>
  TEST_FILE.test(file) || TEST_FOLDER.test(path.sep + path.relative(root, file));

const textsIn = (value: unknown): string[] =>
  typeof value === 'string'
    ? [value]
    : typeof value === 'object' && value
      ? Object.values(value).flatMap(textsIn)
      : [];

const withoutExtension = (file: string): string => file.replace(/(\.d)?\.\w+$/, '');

/** An entry names a built file, and its source has the same path in another folder: `dist/esm/a.js` and `src/a.ts`. */
const entryNameOf = (file: string): string =>
  withoutExtension(path.posix.normalize(file))
    .replace(BUILD_FOLDERS, '')
    .replace(/(^|\/)index(\.\w+)?$|^(dist|lib|build)\/?$/, '') || 'index';

export function isEntry(file: string): boolean {
  const folder = packageFolderOf(file);
  if (folder === undefined) return false;
  const manifest = manifestOf(folder);
  const name = withSlashes(path.relative(folder, file));
  const uses = (router: string): boolean =>
    [manifest.dependencies, manifest.devDependencies].some((names) => isRecord(names) && router in names);
  if (
    FILE_ROUTERS.some(uses) &&
    (ROUTE.test(withoutExtension(name)) || (uses('expo-router') && /^(src\/)?app\//.test(name)))
  )
    return true;
  const entries = ENTRY_FIELDS.flatMap((field) => textsIn(manifest[field]));
  // In `exports`, a star also matches slashes.
  return [...(entries.length > 0 ? entries : withoutExtension(name) === 'index' ? [name] : [])].some(
    (entry) =>
      entryNameOf(entry) === entryNameOf(name) ||
      (entry.includes('*') && picomatch.isMatch(entryNameOf(name), entryNameOf(entry), { bash: true })),
  );
}
