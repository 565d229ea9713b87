// The imports that JSX needs though no code names them, such as `React` or `h`.
import type { Source } from '../plan';

// For JSX that another tool compiles later, with settings that we cannot see.
const USUAL_FACTORIES = ['React', 'Fragment', 'createElement', 'h', 'jsx', 'm', 'preact', 'Preact'];

// As Babel, swc, tsc, esbuild and Oxc name the setting.
const SETTING = /^((jsx)?pragma(Frag)?|jsxFactory|jsxFragment(Factory)?|factory|fragment|reactNamespace)$/i;
const MAX_DEPTH = 8;

/** The factories that a tool's settings name, at any depth. */
export function factoriesIn(settings: unknown, seen = new Set<unknown>(), depth = 0): string[] {
  if (typeof settings !== 'object' || settings === null || depth > MAX_DEPTH || seen.has(settings)) return [];
  seen.add(settings);
  return Object.entries(settings).flatMap(([key, value]) =>
    typeof value === 'string' ? (SETTING.test(key) ? [value] : []) : factoriesIn(value, seen, depth + 1),
  );
}

/** `configured` are the factories that the host knows of. */
export function jsxFactoriesOf(
  { comments, filename, modules }: Source,
  configured: readonly string[],
): Set<string> {
  const commented = (comments ?? []).flatMap(({ value }) =>
    [...value.matchAll(/@jsx(?:Frag)?\s+([^\s*]+)/g)].map((match) => match[1]!),
  );
  const tsconfig = filename === undefined ? undefined : modules?.tsconfigFor(filename);
  const names = [...USUAL_FACTORIES, ...configured, ...commented, ...factoriesIn(tsconfig?.compilerOptions)];
  return new Set(names.map((name) => name.split('.')[0]!));
}
