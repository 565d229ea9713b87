// The globs and folders that commands and loaders are given. The import index knows only those of bundlers and of `fs`.
import { SCRIPT } from '../../util/filenames';
import type { SourceFile } from '../project/source-file';

export const SHELL_COMMANDS =
  /(^|[/\\])(package\.json|Makefile|justfile|Procfile|Dockerfile[^/\\]*)$|\.(ya?ml|toml|sh)$/;

/** These look at files, and work just as well with one fewer. */
const CHECKERS = String.raw`\w*lint\w*|prettier|biome|cspell|knip|rm|rimraf|hashFiles|jest|vite|vitest|mocha|cypress|playwright|tailwind|storybook`;
const CHECKING_COMMAND = new RegExp(String.raw`\b(${CHECKERS})\b[^&|;]*$`);
const CHECKING_CONFIG = new RegExp(
  String.raw`[/\\.](${CHECKERS})([^/\\]*rc|[\w.-]*\.config)\.\w+$|\.storybook`,
);

/** `src/**` says nothing about one file. */
const ALL_SOURCES = /^(\.+\/)*((src|lib|app|source|packages)\/)?\*\*(\/\*(\.[^/]*)?)?$/;

/** `esbuild src/jobs/*.js`, and `cp -r src/locales`. */
const IN_COMMAND =
  /(?<![^\s'"=])(?<glob>[\w.][\w./()[\]-]*\/[^\s'"\\]*\*[^\s'"\\]*)|(?<=\b(cp|rsync|COPY) (-\S+ )*)(?<folder>[\w.][\w./-]*)/g;
/** `entities: ['src/entities/*.js']`, `commandDir('cmds')`, and `join(__dirname, 'routes')`. */
const IN_SCRIPT =
  /(['"`]|dirname\})(?<glob>[\w./-]*\/\*[\w*./{},-]*)['"`]|(dirname,|[dD]ir[(:])\s*['"](?<folder>[\w./-]+)['"]/g;

export function* globsIn({ file, text }: SourceFile): Generator<{ glob: string; offset: number }> {
  const isScript = SCRIPT.test(file) && !CHECKING_CONFIG.test(file) && !/meta\.glob/.test(text);
  const matches = SHELL_COMMANDS.test(file)
    ? text.matchAll(IN_COMMAND)
    : isScript
      ? text.matchAll(IN_SCRIPT)
      : [];
  for (const { groups = {}, index: offset } of matches) {
    const written = groups.glob?.replace(/^\//, './') ?? `${groups.folder?.replace(/\/$/, '')}/**`;
    const command = text
      .slice(text.lastIndexOf('\n', offset) + 1, offset)
      .replace(/^\s*("[^"]*"|[\w\s-]+):/, '');
    const isUsed = isScript || (/\w.*[ =]/.test(command) && !CHECKING_COMMAND.test(command));
    // A loader that starts at its own folder takes all that it finds there.
    const isAll = ALL_SOURCES.test(written) && !(groups.glob?.startsWith('/') && /\.\w+\.\w+$/.test(written));
    // A command may run in any folder.
    if (isUsed && !isAll)
      yield {
        glob: isScript && /^\./.test(written) ? written : `*/${written.replace(/^(\.+\/)+/, '')}`,
        offset,
      };
  }
}
