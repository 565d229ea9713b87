// Babel's generator and code frames. @babel/core offers them only behind a traversal that we do not need.
import { version, type BabelFileResult } from '@babel/core';
import type { File, SourceLocation } from '@babel/types';
import { createRequire } from 'node:module';

export interface Output {
  readonly code: string;
  readonly map: NonNullable<BabelFileResult['map']>;
}

// Its own copies, so that they match its major version.
const besideBabel = createRequire(require.resolve('@babel/core'));
const generator = besideBabel('@babel/generator') as {
  default: (ast: File, options: object, code: string) => Output;
};
const { codeFrameColumns } = besideBabel('@babel/code-frame') as {
  codeFrameColumns: (code: string, range: object) => string;
};
// Babel 8's frames count columns as its parser does.
const COLUMN_BASE = version.startsWith('7.') ? 1 : 0;

export function generate(ast: File, source: string, sourceFileName: string): Output {
  const options = { compact: false, sourceMaps: true, sourceFileName };
  const { code, map } = generator.default(ast, options, source);
  return { code, map };
}

export function codeFrame(code: string, { start, end }: SourceLocation): string {
  const at = ({ line, column }: SourceLocation['start']): object => ({ line, column: column + COLUMN_BASE });
  return codeFrameColumns(code, { start: at(start), end: at(end) });
}
