// Vue, Svelte and Astro components. They are compiled after their own compiler, which turns the markup into code.
import { normalisePath } from '../options/paths';
import type { Compiler, Context, Output } from './compiler';

export const COMPONENT_ID = /\.(vue|svelte|astro)(\?|$)/;

/** The plugins that compile them in Vite. */
export const COMPONENT_COMPILERS = /^(vite:vue|vite-plugin-svelte(:compile)?|astro:build)$/;

export const fileOf = (id: string): string => normalisePath(id.replace(/\?.*/, ''));

/** The component itself, or its script or template: not its style, and not its text as an asset. */
export const isComponentCode = (id: string): boolean =>
  COMPONENT_ID.test(id) && !/[?&](type=(?!script|template)|(raw|url)\b)/.test(id);

/** A script's `lang`, as the query of its module gives it. */
const languageOf = (id: string): string => `.${/[?&]lang[.=](tsx?|jsx)\b/.exec(id)?.[1] ?? 'js'}`;

const INLINE_SCRIPT = /<script\b[^>]*>((?!<\/script)[^])*?\b__(DEV|FLAGFOLD_FEATURES)__\b/;

export async function compileComponent(
  compiler: Compiler,
  context: Context,
  code: string,
  id: string,
): Promise<Output | undefined> {
  const file = fileOf(id);
  const isMain = !id.includes('?');
  const kind = COMPONENT_ID.exec(id)![1]!;
  if (kind === 'svelte' ? !/['"]svelte\/internal/.test(code) : /^\s*(<|---)/.test(code)) {
    const message = `List flagfold after the plugin that compiles .${kind} files.`;
    if (kind === 'vue' && isMain) throw new Error(message);
    return void (isMain && context.warn({ message: `${file} is not folded. ${message}` }));
  }
  if (kind === 'astro' && isMain && INLINE_SCRIPT.test(code))
    context.warn({
      message: `${file} has an inline script, which Astro sends as it is, so it is not folded. Remove "is:inline" or the script's other attributes.`,
    });
  // Vue's main module holds a TypeScript script where a dev server inlines it.
  const mayHaveTypes = isMain && /\bdefineComponent\(/.test(code) && kind === 'vue';
  return compiler.compile(context, code, file, mayHaveTypes ? '.ts' : languageOf(id));
}
