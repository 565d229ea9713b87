// What flagfold needs to know of a tsconfig.json or jsconfig.json. A faulty one is for tsc to report.
import { parse } from 'jsonc-parser';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { isRecord } from './check';
import { readText } from './text-file';

/** Told of each file before it is looked for. */
type Watch = (file: string) => void;

export interface Tsconfig {
  readonly file: string;
  /** Its own options, laid over those of the files that it extends. */
  readonly compilerOptions: Readonly<Record<string, unknown>>;
}

/** The object in a JSON file with comments, or an empty one. */
export function readLooseJson(file: string): Record<string, unknown> {
  try {
    const value: unknown = parse(readText(file));
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

function locateBase(name: string, from: string): string | undefined {
  for (const candidate of [name, `${name}.json`, `${name}/tsconfig.json`]) {
    try {
      const file = createRequire(from).resolve(candidate);
      if (file.endsWith('.json')) return file;
    } catch {
      // The next spelling may be the right one.
    }
  }
  return undefined;
}

function compilerOptionsOf(
  file: string,
  watch: Watch,
  seen: readonly string[] = [],
): Record<string, unknown> {
  watch(file);
  const { extends: bases = [], compilerOptions } = readLooseJson(file);
  const inherited = [bases].flat().map((name) => {
    const base = typeof name === 'string' ? locateBase(name, file) : undefined;
    return base && !seen.includes(base) ? compilerOptionsOf(base, watch, [...seen, file]) : {};
  });
  return Object.assign({}, ...inherited, compilerOptions) as Record<string, unknown>;
}

/** The nearest config at or above `folder`, and then the ones that it refers to, as Vite's templates do. */
export function tsconfigsAt(folder: string, watch: Watch): Tsconfig[] {
  const file = ['tsconfig.json', 'jsconfig.json']
    .map((name) => path.join(folder, name))
    .find((candidate) => (watch(candidate), fs.existsSync(candidate)));
  if (!file) {
    const parent = path.dirname(folder);
    return parent === folder || path.basename(parent) === 'node_modules' ? [] : tsconfigsAt(parent, watch);
  }
  const siblings = [readLooseJson(file).references]
    .flat()
    .flatMap((item) =>
      isRecord(item) && typeof item.path === 'string' ? path.resolve(folder, item.path) : [],
    )
    .filter((other) => path.dirname(other) === folder && other.endsWith('.json'));
  return [file, ...siblings].map((each) => ({ file: each, compilerOptions: compilerOptionsOf(each, watch) }));
}
