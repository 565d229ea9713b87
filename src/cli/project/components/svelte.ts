import { TOOLS } from '../../../compile/standalone';
import type { Range } from '../../../engine/print/source';
import { blank, findIn, loadCompiler, syntaxError, type Markup, type Parts } from './parts';

interface SvelteCompiler {
  parse(
    code: string,
    options: object,
  ): Partial<Record<'instance' | 'module', { content: Range }>> & Record<'fragment' | 'html', object>;
}

/** Svelte's nodes are ESTree's, which has one more than Babel. */
const EXPRESSION_TYPES = new Set<unknown>([...TOOLS.t.EXPRESSION_TYPES, 'ChainExpression']);

const asExpression = (node: Record<string, unknown>): Range | undefined =>
  EXPRESSION_TYPES.has(node.type) && 'start' in node ? (node as unknown as Range) : undefined;

/** Svelte 4 and 5 name the parts of an `{#if}` differently. */
const markupIn = (root: unknown): Markup[] =>
  findIn<Markup>(root, (node) => {
    const { start, end } = node as unknown as Range;
    if (node.type === 'Text') return { text: String(node.data), range: { start, end } };
    if (node.type === 'IfBlock')
      return {
        test: (node.test ?? node.expression) as Range,
        yes: markupIn(node.consequent ?? node.children),
        no: markupIn(node.alternate ?? node.else),
      };
    if (node.type === 'Component' || node.type === 'InlineComponent')
      return [{ tag: String(node.name), range: { start, end: start + 2 } }, ...markupIn(Object.values(node))];
    const code = asExpression(node);
    return code && { code };
  });

export function partsOfSvelte(file: string, code: string): Parts {
  const compiler = loadCompiler(file, 'svelte/compiler') as SvelteCompiler;
  // A style may be in a language that only a preprocessor knows.
  const withoutStyles = code.replace(/(?<=^<style\b[^>]*>)[^]*?(?=<\/style>)/gm, blank);
  try {
    const { instance, module, fragment, html } = compiler.parse(withoutStyles, { modern: true });
    return {
      scripts: [instance, module].flatMap((script) => script?.content ?? []),
      expressions: findIn(fragment ?? html, asExpression),
      foldsMarkup: true,
      markup: () => markupIn(fragment ?? html),
    };
  } catch (error) {
    throw syntaxError((error as Error).message, code, (error as { position?: number[] }).position?.[0]);
  }
}
