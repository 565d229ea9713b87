// Parses one source, and asks the plugin what it finds there.
import { planFile } from '../compile';
import { sourceOf, TOOLS } from '../compile/standalone';
import { Modules } from '../modules';
import { shortPath } from '../options/paths';
import { reasonOf, type Finding, type Report } from '../plan/findings';
import { TRANSFORMS } from '../transforms';
import type { Position } from '../tree/lines';
import { isParseError } from '../tree/parse';
import { COMPONENT } from './components';
import type { Coverage } from './index';
import { SourceFile, type ParsedFile } from './source-file';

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

export function failureOf(file: string, error: unknown): Diagnostic {
  const { line, column } = isParseError(error) ? error.loc : { line: 1, column: 0 };
  const message = reasonOf(error).replace(`${file}: `, '');
  const rule = isParseError(error) ? 'syntax-error' : 'unreadable';
  return { file: shortPath(file), line, column: column + 1, severity: 'error', rule, message };
}

const isInMarkup = ({ component }: ParsedFile, offset: number): boolean =>
  component !== undefined && !component.scripts.some(({ start, end }) => offset >= start && offset < end);

function unfoldedMarkup(parsed: ParsedFile, findings: readonly Finding[]): Finding[] {
  const message =
    'The build folds a template only beside <script setup>. Read the flag in the script, or use <script setup>.';
  return findings.flatMap(({ kind, node }) =>
    kind === 'feature' && parsed.component?.foldsMarkup === false && isInMarkup(parsed, node.start!)
      ? { kind: 'problem', node, rule: 'unmatched-call', severity: 'note', message }
      : [],
  );
}

export class Reader {
  /** The other files do not change while the command runs, so one look at them serves every source. */
  readonly modules = new Modules(TOOLS, new Map());

  /** `aliases` are the further names under which modules are known to pass a flag on. */
  async reportsOf(
    file: string,
    text: string,
    coverage: Coverage,
    aliases: readonly string[] = [],
  ): Promise<Report[]> {
    const parsed = await parseFile(new SourceFile(file, text), coverage);
    if (coverage.followsOthers && !parsed.component)
      return coverage.babel!.run(file, text, parsed.ast, aliases);
    return coverage.instances.map(({ settings }) => {
      const source = { ...sourceOf(parsed, settings, this.modules), aliases };
      const { findings } = planFile(source, parsed.ast.program, TRANSFORMS);
      return { settings, findings: [...findings, ...unfoldedMarkup(parsed, findings)] };
    });
  }
}
