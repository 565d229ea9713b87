// What each framework's reader says of a component.
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseSource } from '../../../compile/standalone';
import type { Range } from '../../../engine/print/source';
import { InputError } from '../../../options/check';
import { attempt } from '../../../util/attempt';
import { positionAt } from '../../../util/lines';

/** The markup, as far as a flag can switch it. */
export type Markup =
  | { readonly text: string; readonly range: Range }
  | { readonly tag: string; readonly range: Range }
  | { readonly code: Range }
  | { readonly test: Range; readonly yes: readonly Markup[]; readonly no: readonly Markup[] };

export interface Parts {
  readonly scripts: readonly Range[];
  /** The expressions in the markup. */
  readonly expressions: readonly Range[];
  /** Whether the build folds those. Vue reads a template's names from the instance, unless it has `<script setup>`. */
  readonly foldsMarkup: boolean;
  /** Undefined where the markup's branches are JavaScript, and so among the expressions. */
  readonly markup?: () => Markup[];
  readonly language?: string;
}

export function loadCompiler(file: string, name: string, shownName = name): unknown {
  for (const from of [file, path.resolve('package.json')]) {
    try {
      return createRequire(from)(name);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  throw new InputError(`It is read with the project's own ${shownName}, which is not installed.`);
}

/** Searches a compiler's tree, and goes no deeper where `take` gives something. */
export function findIn<V>(
  node: unknown,
  take: (node: Record<string, unknown>) => V | V[] | undefined,
  seen = new Set<unknown>(),
): V[] {
  if (typeof node !== 'object' || node === null || seen.has(node)) return [];
  seen.add(node);
  const found = take(node as Record<string, unknown>);
  return found ? ([found].flat() as V[]) : Object.values(node).flatMap((child) => findIn(child, take, seen));
}

/** An error in the form that Babel's parser gives. */
export function syntaxError(message: string, code: string, pos = 0): Error {
  const { line, column } = positionAt('', code, pos);
  return Object.assign(new SyntaxError(message), {
    code: 'BABEL_PARSE_ERROR',
    pos,
    loc: { line, column: column - 1 },
  });
}

export const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

export const isParsable = (code: string, filename: string): boolean =>
  attempt(() => parseSource(code, filename)) !== undefined;
