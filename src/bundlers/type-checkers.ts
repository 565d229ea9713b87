// Two tools type-check the code that they are handed. Folded code may not type-check, so flagfold runs after them.
import { isRecord } from '../options/check';

const TS_LOADER = /\bts-loader\b/;

/** Whether a webpack rule, or any part of one, names ts-loader. */
export function mentionsTsLoader(rule: unknown, depth = 0): boolean {
  if (typeof rule === 'string' || typeof rule === 'function') return TS_LOADER.test(String(rule));
  return (
    typeof rule === 'object' &&
    rule !== null &&
    depth < 10 &&
    Object.values(rule).some((part) => mentionsTsLoader(part, depth + 1))
  );
}

/** Whether one of a module's loaders is a ts-loader that checks types. */
export const hasTypeCheck = (
  loaders: readonly { readonly path?: string; readonly options?: unknown }[],
): boolean =>
  loaders.some(
    ({ path = '', options }) => TS_LOADER.test(path) && !(isRecord(options) && options.transpileOnly),
  );

/** Rollup's plugins with `late` right after rollup-plugin-typescript2. Undefined unless that is listed after `own`. */
export function insertAfterTypescript2(plugins: unknown, own: object, late: object): unknown[] | undefined {
  const list: unknown[] = [plugins].flat(Infinity);
  const index = list.findIndex((plugin) => isRecord(plugin) && plugin.name === 'rpt2');
  return list.includes(own) && index > list.indexOf(own) ? list.toSpliced(index + 1, 0, late) : undefined;
}
