// Who uses a file. Imports come from parsing. Any other mention of its name counts too, unless it leads elsewhere.
import fs from 'node:fs';
import path from 'node:path';
import { escapeForRegExp } from '../compile/mentions';
import { Modules } from '../modules';
import { foldersUpFrom, isInside, packageFolderOf, withSlashes } from '../options/paths';
import { quote } from '../options/quoting';
import { isPlainFile } from '../options/versions';
import { attempt } from '../tree/attempt';
import { SCRIPT } from '../tree/parse';
import { COMPONENT } from './components';
import { isOpaque, testOf } from './computed-paths';
import { importsOf, MAY_COMPUTE, type Computed, type Imports } from './imports';
import { ProjectFile } from './project-file';

export type Version = 'text' | 'original';

export interface Importer<D extends ProjectFile> {
  readonly draft: D;
  /** The path as an import spells it. Undefined where the file only may be used. */
  readonly specifier?: string;
  /** Where that doubt arises, and why. */
  readonly doubt?: { readonly offset: number; readonly reason: string };
}

const WORD = /[\p{L}\p{N}]+/gu;
const IN_PATH = /[\p{L}\p{N}_@#~$./\\-]/u;
/** `'.'`, `'../'`, `'./index.js'`: an import of a folder that does not name it. */
const NAMELESS = /['"`]\.[./]*(index[.\w]*)?['"`]/;

const ownStemOf = (file: string): string => path.basename(file).replace(/^_|(?<=.)\..*/g, '');

/** The parts of a path of which every import of it spells one: `cart` for `cart.ts`, `cart/index.ts` and `_cart.scss`. */
const stemsOf = (file: string): string[] =>
  ownStemOf(file) === 'index' ? [path.basename(path.dirname(file)), 'index'] : [ownStemOf(file)];

const wordOf = (stem: string): string => stem.match(WORD)?.[0] ?? '';

/** Each run of a path's characters around `stem`. */
function* mentionsOf(text: string, stem: string): Generator<{ token: string; offset: number }> {
  for (let at = text.indexOf(stem); at >= 0; at = text.indexOf(stem, at + 1)) {
    let [start, end] = [at, at + stem.length];
    if (/[\p{L}\p{N}-]/u.test((text[start - 1] ?? '') + (text[end] ?? ''))) continue;
    while (start > 0 && at - start < 300 && IN_PATH.test(text[start - 1]!)) start--;
    while (end < text.length && end - at < 300 && IN_PATH.test(text[end]!) && text[end] !== '#') end++;
    yield {
      token: text
        .slice(start, end)
        .replace(/\\+/g, '/')
        .replace(/[./]+$/, ''),
      offset: start,
    };
  }
}

/** Whether a path that resolves to nothing could mean `file`, through an alias or from a folder that we do not know. */
function mayMean(token: string, file: string): boolean {
  const [first = '', ...rest] = token.split('/').filter((step) => !/^\.*$/.test(step));
  const steps = rest.length > 0 ? rest : [first.replace(/^[#~@$]/, '')];
  const own = withSlashes(file);
  const bare = own.replace(/(?<=[^/])\.[^/]*$/, '');
  const ending = `/${steps.join('/')}`;
  const spellings = [
    own,
    own.replace(/\.\w+$/, ''),
    bare,
    bare.replace(/\/index$/, ''),
    bare.replace(/\/_(?=[^/]*$)/, '/'),
  ];
  return spellings.some(
    (spelling) => spelling.endsWith(ending) || spelling.endsWith(ending.replace(SCRIPT, '')),
  );
}

export class Importers<D extends ProjectFile> {
  private byWord: Map<string, D[]> | undefined;
  private computing: D[] | undefined;
  private readonly parsed = new Map<D, Map<string, Imports | undefined>>();
  private readonly tests = new WeakMap<Computed, (file: string) => boolean>();

  /** `files` are all that may be asked about. */
  constructor(
    private readonly drafts: ReadonlyMap<string, D>,
    private readonly modules: Modules,
    private readonly files: Iterable<string> = drafts.keys(),
  ) {}

  /** Undefined for a file that does not parse. */
  importsOf(draft: D, which: Version): Imports | undefined {
    const byText = this.parsed.get(draft) ?? new Map<string, Imports | undefined>();
    this.parsed.set(draft, byText);
    const text = draft[which];
    if (!byText.has(text))
      byText.set(
        text,
        attempt(() => importsOf(draft.parseWhole(text).program)),
      );
    return byText.get(text);
  }

  /** The files that a specifier may lead to, with a bundler's query left off. */
  resolve(specifier: string, { file }: D): string[] {
    return this.modules.filesOf(specifier.replace(/\?.*/, ''), file);
  }

  of(file: string, which: Version = 'text'): Importer<D>[] {
    const byWord = (this.byWord ??= this.index());
    const stems = stemsOf(file);
    const isIndex = stems.length > 1;
    const nameless = isIndex
      ? (byWord.get('.') ?? []).filter((draft) => isInside(path.dirname(file), draft.file))
      : [];
    const named = new Set([...(byWord.get(wordOf(stems[0]!)) ?? []), ...nameless]);
    this.computing ??= [...this.drafts.values()].filter((draft) => MAY_COMPUTE.test(draft.original));
    return [
      ...[...named].flatMap((draft) => this.mentionsIn(draft, file, which)),
      ...this.computing.flatMap((draft) => this.computedIn(draft, file, which)),
    ].filter(({ draft }) => draft.file !== file);
  }

  private mentionsIn(draft: D, file: string, which: Version): Importer<D>[] {
    const text = draft[which];
    const stems = stemsOf(file);
    const mentions = stems.flatMap((stem) => [...mentionsOf(text, stem)]);
    const doubts = mentions.flatMap(({ token, offset }) => {
      const reason = this.reasonFor(token, offset, draft, file, which);
      return reason === undefined ? [] : { token, offset, reason };
    });
    if (doubts.length === 0 && !(stems.length > 1 && NAMELESS.test(text))) return [];
    const all = [...(this.importsOf(draft, which)?.specifiers ?? [])];
    const specifiers = all.filter((specifier) => this.resolve(specifier, draft).includes(file));
    if (specifiers.length > 0) return specifiers.map((specifier) => ({ draft, specifier }));
    // A path with a space or a bracket in it was cut short, and its import shows that it leads elsewhere.
    const isElsewhere = (token: string): boolean =>
      all.some(
        (specifier) =>
          specifier !== token &&
          specifier.endsWith(token) &&
          !IN_PATH.test(specifier.at(-token.length - 1)!) &&
          this.resolve(specifier, draft).length > 0,
      );
    const doubt = doubts.find(({ token }) => !isElsewhere(token));
    return doubt ? [{ draft, doubt }] : [];
  }

  /** Why a mention may be a use of the file. Undefined where it is none, or leads elsewhere. */
  private reasonFor(
    token: string,
    offset: number,
    draft: D,
    file: string,
    which: Version,
  ): string | undefined {
    const before = draft[which][offset - 1] ?? '';
    const hasExtension = token.endsWith(path.extname(file)) || SCRIPT.test(token);
    if (!hasExtension && !/^[#~@$]|\//.test(token)) {
      if (token !== stemsOf(file)[0]) return undefined;
      if (!/['"`]/.test(before)) {
        // Nuxt and its kin find a component by its tag alone.
        const isTag = before === '<' && COMPONENT.test(file) && !SCRIPT.test(draft.file);
        return isTag && !new RegExp(`import\\s+${escapeForRegExp(token)}\\b`).test(draft[which])
          ? 'uses its name as a tag'
          : undefined;
      }
      const imports = this.importsOf(draft, which);
      if (imports?.specifiers.has(token))
        return this.resolve(token, draft).includes(file) ? 'imports it' : undefined;
      const computes = imports?.computed.some((each) => 'parts' in each && isOpaque(each.parts));
      return computes ? 'spells its name, and computes an import' : undefined;
    }
    // Asking the resolver about each dependency that shares a word with the file would take most of a run.
    if (!mayMean(token, file) && !this.modules.mayBeOwn(token, draft.file)) return undefined;
    const found = this.resolve(token, draft);
    if (found.includes(file)) return 'names it';
    const isImport = (): boolean => this.importsOf(draft, which)?.specifiers.has(token) ?? false;
    // Outside an import, a path may start from the package's folder.
    const fromPackage = (): boolean =>
      this.modules
        .filesOf(`./${token}`, path.join(packageFolderOf(draft.file) ?? '.', 'index.ts'))
        .includes(file);
    if (!mayMean(token, file)) return undefined;
    if (found.length > 0) return fromPackage() && !isImport() ? 'names it' : undefined;
    // `/cart` is a page's address.
    if (token.startsWith('/') && !hasExtension && !isImport()) return undefined;
    const beside = path.resolve(path.dirname(draft.file), token);
    return beside !== file && isPlainFile(beside) && !fromPackage()
      ? undefined
      : `spells ${quote(token)}, which may lead to it`;
  }

  private computedIn(draft: D, file: string, which: Version): Importer<D>[] {
    const computed = this.importsOf(draft, which)?.computed.find((each) => {
      if (!this.tests.has(each))
        this.tests.set(each, this.isInPackage(each, draft) ? () => false : testOf(each, draft.file));
      return this.tests.get(each)!(file);
    });
    if (!computed) return [];
    const reason =
      'parts' in computed ? 'computes a path that may lead to it' : 'has a pattern that matches it';
    return [{ draft, doubt: { offset: computed.offset, reason } }];
  }

  /** `dayjs/locale/${name}` stays inside a dependency. */
  private isInPackage(computed: Computed, { file }: D): boolean {
    const start = 'parts' in computed ? computed.parts[0] : undefined;
    const name = /^((@[\w.-]+\/)?\w[\w.-]*)\//.exec(start ?? '')?.[1];
    const home =
      name &&
      foldersUpFrom(path.dirname(file))
        .map((folder) => path.join(folder, 'node_modules', name))
        .find(fs.existsSync);
    return !!home && fs.realpathSync(home).includes('node_modules');
  }

  /** The files that hold each word with which a file's name starts. */
  private index(): Map<string, D[]> {
    const byWord = new Map<string, D[]>([
      ['.', []],
      ['', [...this.drafts.values()]],
    ]);
    for (const file of this.files)
      if (!byWord.has(wordOf(stemsOf(file)[0]!))) byWord.set(wordOf(stemsOf(file)[0]!), []);
    for (const draft of this.drafts.values()) {
      for (const word of draft.original.match(WORD) ?? []) {
        const holders = byWord.get(word);
        if (holders && holders.at(-1) !== draft) holders.push(draft);
      }
      if (NAMELESS.test(draft.original)) byWord.get('.')!.push(draft);
    }
    return byWord;
  }
}
