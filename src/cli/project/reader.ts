// Parses a source for a command, which reports a file that fails and goes on.
import { isParseError } from '../../ast/parse';
import { describeError } from '../../engine/plan/findings';
import type { Position } from '../../util/lines';
import { shortPath } from '../../util/paths';
import { COMPONENT } from './components';
import type { Coverage } from './index';
import type { ParsedFile, SourceFile } from './source-file';

/** A problem as the command reports it. */
export interface Diagnostic extends Position {
  readonly severity: 'error' | 'warning';
  readonly rule: string;
  readonly message: string;
}

/** Loading a Babel config's syntax plugins is slow, so they are tried only where the file's extension is not enough. */
export async function parseFile(source: SourceFile, coverage?: Coverage): Promise<ParsedFile> {
  try {
    return source.parse();
  } catch (error) {
    if (COMPONENT.test(source.file) || !coverage?.babel || !isParseError(error)) throw error;
    source.configuredParser = await coverage.babel.parserFor(source.file);
    return source.parse();
  }
}

export function toDiagnostic(file: string, error: unknown): Diagnostic {
  const { line, column } = isParseError(error) ? error.loc : { line: 1, column: 0 };
  const message = describeError(error).replace(`${file}: `, '');
  const rule = isParseError(error) ? 'syntax-error' : 'unreadable';
  return { file: shortPath(file), line, column: column + 1, severity: 'error', rule, message };
}
