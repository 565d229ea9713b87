// The files that a bundler may take in place of another: `name.web.ts`, or an entry of a `browser` map.
import fs from 'node:fs';
import path from 'node:path';
import { isRecord } from '../options/check';
import { readLooseJson } from '../options/json-file';
import { PLATFORMS } from '../options/modules';
import { SCRIPT } from '../tree/parse';
import type { Memory } from './memory';
import { resolveFile } from './resolve';
import { tsconfigFor } from './tsconfig';

/** The `browser` and `react-native` maps of the package that holds `folder`, and that package's manifest. */
const mapsAt = (memory: Memory, folder: string): { manifest: string; entries: [string, unknown][] } =>
  memory.remember(`browser\0${folder}`, () => {
    const manifest = path.join(folder, 'package.json');
    memory.watch(manifest);
    if (!fs.existsSync(manifest) && path.dirname(folder) !== folder)
      return mapsAt(memory, path.dirname(folder));
    const json = readLooseJson(manifest);
    const entries = [json.browser, json['react-native']].flatMap((map): [string, unknown][] =>
      isRecord(map) ? Object.entries(map) : typeof map === 'string' ? [['.', map]] : [],
    );
    return { manifest, entries };
  });

function mappedFrom(
  memory: Memory,
  folder: string,
  isKey: (key: string, manifest: string) => boolean,
): string[] {
  const { manifest, entries } = mapsAt(memory, folder);
  // `false` gives an empty module, which has no export to disagree with.
  return entries.flatMap(([key, other]) =>
    typeof other === 'string' && isKey(key, manifest)
      ? (resolveFile(memory, other, manifest) ?? resolveFile(memory, `./${other}`, manifest) ?? [])
      : [],
  );
}

/** The other files that may stand for `file`, to which `specifier` leads. */
export function variantsOf(memory: Memory, specifier: string, importer: string, file: string): string[] {
  const own = tsconfigFor(memory, importer)?.compilerOptions.moduleSuffixes ?? [];
  const suffixes = [...own.filter(Boolean), ...PLATFORMS];
  const key = `variants\0${path.dirname(importer)}\0${specifier}\0${file}\0${own.join()}`;
  return memory.remember(key, () => {
    const folder = path.dirname(file);
    const stem = path.basename(file).replace(SCRIPT, '');
    const suffix = suffixes.find((each) => stem.endsWith(each)) ?? '';
    const isSpelt = suffix !== '' && specifier.replace(SCRIPT, '').endsWith(suffix);
    const base = stem.slice(0, stem.length - suffix.length);
    const stems = new Set([base, ...suffixes.map((each) => base + each)].filter((other) => other !== stem));
    const siblings = (isSpelt ? [] : memory.namesIn(folder))
      .filter((name) => SCRIPT.test(name) && stems.has(name.replace(SCRIPT, '')))
      .map((name) => path.join(folder, name));
    const mapped = [
      ...mappedFrom(memory, path.dirname(importer), (name) => name === specifier && !name.startsWith('.')),
      ...mappedFrom(memory, folder, (name, manifest) => resolveFile(memory, `./${name}`, manifest) === file),
    ];
    return [...new Set([...siblings, ...mapped])].filter((other) => other !== file);
  });
}
