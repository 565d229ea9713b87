// Who may use a file. The import index knows the imports. `retire` deletes, so it also counts any other mention of the
// file's name, unless that provably leads to another file.
import path from 'node:path';
import { escapeForRegExp } from '../../compile/mentions';
import { cached } from '../../util/collections';
import { SCRIPT, stemOf, withSlashes } from '../../util/filenames';
import { packageFolderOf } from '../../util/paths';
import { importPathOf } from '../../util/specifiers';
import { isPlainFile } from '../../util/versions';
import { COMPONENT } from '../project/components';
import { createPathTest, isOpaque } from '../project/computed-paths';
import { isInstalledFor, searchNameOf, type Importer, type ImportIndex } from '../project/import-index';
import type { SourceFile, Version } from '../project/source-file';
import { globsIn, SHELL_COMMANDS } from './globs';

/** A place that may use a file, and why. */
export interface Doubt {
  readonly source: SourceFile;
  readonly offset: number;
  readonly reason: string;
}

export type User = Importer | Doubt;

const NAME_PART = /[\p{L}\p{N}]+/gu;
const IN_PATH = /[\p{L}\p{N}_@#~$./\\-]/u;

const firstWord = (stem: string): string => stem.match(NAME_PART)?.[0] ?? '';

/** Each run of a path's characters around `stem`. */
function* mentionsOf(text: string, stem: string): Generator<{ token: string; offset: number }> {
  for (let at = text.indexOf(stem); at >= 0; at = text.indexOf(stem, at + 1)) {
    let [start, end] = [at, at + stem.length];
    if (/[\p{L}\p{N}-]/u.test(text.charAt(start - 1) + text.charAt(end))) continue;
    while (start > 0 && at - start < 300 && IN_PATH.test(text.charAt(start - 1))) start--;
    while (end < text.length && end - at < 300 && IN_PATH.test(text.charAt(end)) && text[end] !== '#') end++;
    const token = text
      .slice(start, end)
      .replace(/\\+/g, '/')
      .replace(/[./]+$/, '');
    // A deployment names a function as `src/report.handler`.
    const isHandler =
      /\/.*\.(\w*handler|main|default)$/i.test(token) ||
      /handler['"]?\s*[:=]\s*['"]?$/i.test(text.slice(Math.max(0, start - 20), start));
    yield { token: isHandler && !SCRIPT.test(token) ? token.replace(/\.\w+$/, '.js') : token, offset: start };
  }
}

/** Whether a path that resolves to nothing could mean `file`, through an alias or from a folder that we do not know. */
function mayMean(token: string, file: string): boolean {
  const [first = '', ...rest] = token.split('/').filter((step) => !/^\.*$/.test(step));
  const steps = rest.length > 0 ? rest : [first.replace(/^[#~@$]/, '')];
  const own = withSlashes(file);
  const bare = own.replace(/(?<=[^/])\.[^/]*$/, '');
  const ending = `/${steps.join('/')}`;
  const forms = [
    own,
    own.replace(/\.\w+$/, ''),
    bare,
    importPathOf(bare),
    bare.replace(/\/_(?=[^/]*$)/, '/'),
  ];
  return forms.some((form) => form.endsWith(ending) || form.endsWith(stemOf(ending)));
}

export class Users {
  private byWord: Map<string, SourceFile[]> | undefined;
  private globs: (Doubt & { matches: (file: string) => boolean })[] | undefined;

  /** `files` are all that may be asked about. */
  constructor(
    readonly index: ImportIndex,
    private readonly files: Iterable<string> = index.sources.keys(),
  ) {}

  /** The imports come first, since they are certain, and cheaper to find. */
  *of(file: string, version: Version = 'text'): Generator<User> {
    const seen = new Set([file]);
    for (const importer of this.index.importersOf(file, version)) {
      const { source, specifier, parsed } = importer;
      seen.add(source.file);
      yield parsed ? importer : { source, offset: source[version].indexOf(specifier), reason: 'names it' };
    }
    for (const { source, computed } of this.index.patternsFor(file, version)) {
      const reason =
        'parts' in computed ? 'computes a path that may lead to it' : 'has a pattern that matches it';
      yield { source, offset: computed.offset, reason };
    }
    for (const source of (this.byWord ??= this.scanWords()).get(firstWord(searchNameOf(file))) ?? [])
      if (!seen.has(source.file)) yield* this.mentionsIn(source, file, version);
    yield* (this.globs ??= this.scanGlobs()).filter(({ matches }) => matches(file));
  }

  private *mentionsIn(source: SourceFile, file: string, version: Version): Generator<User> {
    const { index } = this;
    for (const { token, offset } of mentionsOf(source[version], searchNameOf(file))) {
      const reason = this.reasonFor(token, offset, source, file, version);
      if (reason === undefined) continue;
      // A path with a space or a parenthesis in it was cut short, and its import shows that it leads elsewhere.
      const isElsewhere = [...(index.importsOf(source, version)?.named.keys() ?? [])].some(
        (specifier) =>
          specifier !== token &&
          specifier.endsWith(token) &&
          !IN_PATH.test(specifier.slice(-token.length - 1, -token.length)) &&
          index.resolve(specifier, source).length > 0 &&
          !index.resolve(specifier, source).includes(file),
      );
      if (isElsewhere) continue;
      yield { source, offset, reason };
      return;
    }
  }

  /** Why a mention may be a use of the file. Undefined where it is none, or leads elsewhere. */
  private reasonFor(
    token: string,
    offset: number,
    source: SourceFile,
    file: string,
    version: Version,
  ): string | undefined {
    const { index } = this;
    const before = source[version].charAt(offset - 1);
    const isImport = (): boolean => index.importsOf(source, version)?.named.has(token) ?? false;
    const hasExtension = token.endsWith(path.extname(file)) || SCRIPT.test(token);
    if (!hasExtension && !/^[#~@$]|\//.test(token)) {
      if (token !== searchNameOf(file)) return undefined;
      // A tool may resolve `import 'cart'` from a root folder of its own.
      if (isImport() && !isInstalledFor(token, source.file) && index.resolve(token, source).length === 0)
        return 'has a path that may lead to it';
      // `node nightly`, and Sass's `@use 'theme'`.
      const lead = source[version].slice(Math.max(0, offset - 12), offset);
      if (
        SHELL_COMMANDS.test(source.file)
          ? /\b(node|tsx|bun) $/.test(lead)
          : /@(use|forward|import) .$/.test(lead)
      )
        return 'names it';
      if (!/['"`]/.test(before)) {
        // Nuxt and its kin find a component by its tag alone.
        const isTag = before === '<' && COMPONENT.test(file) && !SCRIPT.test(source.file);
        return isTag && !new RegExp(`import\\s+${escapeForRegExp(token)}\\b`).test(source[version])
          ? 'uses its name as a tag'
          : undefined;
      }
      const computes = index
        .importsOf(source, version)
        ?.computed.some((each) => 'parts' in each && isOpaque(each.parts));
      return computes && !isImport() ? 'contains its name, and computes a path' : undefined;
    }
    if (!mayMean(token, file)) return undefined;
    const found = index.modules.filesOf(token, source.file);
    if (found.includes(file)) return 'names it';
    // Outside an import, a path may start from the package's folder.
    const fromPackage = (): boolean =>
      index
        .resolve(`./${token}`, { file: path.join(packageFolderOf(source.file) ?? '.', 'index.ts') })
        .includes(file);
    if (found.length > 0) return fromPackage() && !isImport() ? 'names it' : undefined;
    // `/cart` is a page's address.
    if (token.startsWith('/') && !hasExtension && !isImport()) return undefined;
    const beside = path.resolve(path.dirname(source.file), token);
    return beside !== file && isPlainFile(beside) && !fromPackage()
      ? undefined
      : 'has a path that may lead to it';
  }

  /** The files that contain each word with which a file's name starts. */
  private scanWords(): Map<string, SourceFile[]> {
    const sources = [...this.index.sources.values()];
    const byWord = new Map([['', sources]]);
    for (const file of this.files) cached(byWord, firstWord(searchNameOf(file)), () => []);
    for (const source of sources) {
      for (const word of source.original.match(NAME_PART) ?? []) {
        const holders = byWord.get(word);
        if (holders && holders.at(-1) !== source) holders.push(source);
      }
    }
    return byWord;
  }

  private scanGlobs(): NonNullable<Users['globs']> {
    return [...this.index.sources.values()].flatMap((source) =>
      [...globsIn(source)].map(({ glob, offset }) => ({
        source,
        offset,
        reason: 'has a pattern that matches it',
        matches: createPathTest({ offset, globs: [glob] }, source.file),
      })),
    );
  }
}
