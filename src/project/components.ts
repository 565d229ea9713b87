// A Vue or Svelte file as one script: its code stays at its offsets, and all other text becomes white space.
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseSource } from '../compile/standalone';
import { InputError } from '../options/check';
import { positionAt } from '../options/text-file';
import type { Range } from '../tree/text/source';

export const COMPONENT = /\.(vue|svelte)$/;

export interface Parts {
  readonly scripts: readonly Range[];
  /** The expressions in the markup. */
  readonly expressions: readonly Range[];
  /** Whether the build folds those. Vue reads a template's names from the instance, unless it has `<script setup>`. */
  readonly foldsMarkup: boolean;
}

export interface Component extends Parts {
  readonly code: string;
  /** The extension by which `code` is parsed. */
  readonly language: string;
}

interface VueNode {
  readonly loc: Record<'start' | 'end', { readonly offset: number }>;
}

interface VueCompiler {
  parse(code: string): {
    errors: (Error & Partial<VueNode>)[];
    descriptor: Record<'script' | 'scriptSetup', VueNode | null> & { template: { ast?: object } | null };
  };
}

interface SvelteCompiler {
  parse(
    code: string,
    options: object,
  ): Partial<Record<'instance' | 'module', { content: Range }>> & Record<'fragment' | 'html', object>;
}

function compilerFor(file: string, name: string): unknown {
  for (const from of [file, path.resolve('package.json')]) {
    try {
      return createRequire(from)(name);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  throw new InputError(`It is read with the project's own ${name}, which is not installed.`);
}

/** Searches a compiler's tree, and goes no deeper where `rangeOf` gives a range. */
function rangesIn(
  node: unknown,
  rangeOf: (node: Record<string, unknown>) => Range | undefined,
  seen = new Set<unknown>(),
): Range[] {
  if (typeof node !== 'object' || node === null || seen.has(node)) return [];
  seen.add(node);
  const range = rangeOf(node as Record<string, unknown>);
  return range ? [range] : Object.values(node).flatMap((child) => rangesIn(child, rangeOf, seen));
}

/** An error in the form that Babel's parser gives. */
function syntaxError(message: string, code: string, pos = 0): Error {
  const { line, column } = positionAt('', code, pos);
  return Object.assign(new SyntaxError(message), {
    code: 'BABEL_PARSE_ERROR',
    pos,
    loc: { line, column: column - 1 },
  });
}

const VUE_EXPRESSION = 4;

function partsOfVue(file: string, code: string): Parts {
  const { descriptor, errors } = (compilerFor(file, 'vue/compiler-sfc') as VueCompiler).parse(code);
  if (errors[0]) throw syntaxError(errors[0].message, code, errors[0].loc?.start.offset);
  const rangeOf = ({ loc }: VueNode): Range => ({ start: loc.start.offset, end: loc.end.offset });
  return {
    scripts: [descriptor.script, descriptor.scriptSetup].flatMap((block) => (block ? rangeOf(block) : [])),
    expressions: rangesIn(descriptor.template?.ast, (node) => {
      const expression =
        node.name === 'for' ? (node.forParseResult as { source: VueNode } | undefined)?.source : undefined;
      if (expression) return rangeOf(expression);
      return node.type === VUE_EXPRESSION && !node.isStatic ? rangeOf(node as unknown as VueNode) : undefined;
    }),
    foldsMarkup: descriptor.scriptSetup !== null,
  };
}

function partsOfSvelte(file: string, code: string): Parts {
  const compiler = compilerFor(file, 'svelte/compiler') as SvelteCompiler;
  // A style may be in a language that only a preprocessor knows.
  const withoutStyles = code.replace(/(?<=^<style\b[^>]*>)[^]*?(?=<\/style>)/gm, blank);
  try {
    const { instance, module, fragment, html } = compiler.parse(withoutStyles, { modern: true });
    const isExpression = ({ type }: Record<string, unknown>): boolean =>
      /^(Identifier|TemplateLiteral|\w+Expression)$/.test(String(type));
    return {
      scripts: [instance, module].flatMap((script) => script?.content ?? []),
      expressions: rangesIn(fragment ?? html, (node) =>
        isExpression(node) && 'start' in node ? (node as unknown as Range) : undefined,
      ),
      foldsMarkup: true,
    };
  } catch (error) {
    throw syntaxError((error as Error).message, code, (error as { position?: number[] }).position?.[0]);
  }
}

const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

function parses(code: string, filename: string): boolean {
  try {
    return Boolean(parseSource(code, filename));
  } catch {
    return false;
  }
}

export function readComponent(file: string, text: string): Component {
  const parts = (file.endsWith('.vue') ? partsOfVue : partsOfSvelte)(file, text);
  const language = `.${/<script\b[^>]*\blang=["']?(tsx?|jsx)/.exec(text)?.[1] ?? 'js'}`;
  // Each piece of code is set off by two marks, which replace the characters around it. An event handler may be
  // statements.
  const pieces = [
    ...parts.scripts.map((range) => ({ ...range, marks: ';;' })),
    ...parts.expressions.map((range) => ({
      ...range,
      marks: ['[]', ';;'].find(([open, close]) =>
        parses(`${open}${text.slice(range.start, range.end)}${close}`, file + language),
      ),
    })),
  ].sort((a, b) => a.start - b.start);
  let code = '';
  for (const { start, end, marks } of pieces) {
    if (!marks || start <= code.length) continue;
    // A line break must stay one, so the mark goes to the nearest other character.
    const before = blank(text.slice(code.length, start)).replace(/ (?=[\r\n]*$)/, marks[0]!);
    const after = /^[\r\n]*/.exec(text.slice(end, end + 100))![0];
    code += before + text.slice(start, end) + after + marks[1]!;
  }
  return { ...parts, code: code + blank(text.slice(code.length)), language };
}
