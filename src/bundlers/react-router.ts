// React Router runs its route config by itself, with none of Vite's plugins.
import fs from 'node:fs';
import path from 'node:path';
import { Setup } from './setup';

const warned = new Set<string>();

export function routesWarningsOf(root: string, plugins: readonly { name: string }[], setup: Setup): string[] {
  if (!plugins.some(({ name }) => name === 'react-router')) return [];
  const files = ['app', 'src', 'src/app'].flatMap((folder) =>
    ['ts', 'js', 'mts', 'mjs'].map((extension) => path.join(root, folder, `routes.${extension}`)),
  );
  return files
    .filter(
      (file) =>
        !warned.has(file) &&
        fs.existsSync(file) &&
        setup.concerns(file, fs.readFileSync(file, 'utf8')) &&
        warned.add(file),
    )
    .map(
      (file) =>
        `${file} seems to read a flag or __DEV__, but React Router runs it without plugins, so it is not folded. Keep the route, and test the flag in its module.`,
    );
}
