// Which files may import a file. It goes by the text, so that markup, styles and configs count too. When unsure, they do.
import path from 'node:path';
import { isRelative } from '../options/modules';
import type { Modules } from '../references/modules';
import { SCRIPT } from '../tree/parse';
import type { Draft } from './draft';

export interface Importer {
  readonly draft: Draft;
  /** The path as the importer spells it. Undefined where it is computed or is a glob. */
  readonly specifier: string | undefined;
}

const QUOTED = /(['"`])([^'"`\n]{1,300})\1/g;
/** A path in a command or in `url(…)`. */
const BARE_PATH = /(?<![\w@#~$./-])[\w@#~$.-]*\/[\w@#~$./-]*\.\w+/g;
/** The folder in import(`./pages/${name}`), import.meta.glob('./pages/*.ts') and require.context('./pages'). */
const COMPUTED =
  /(['"`])([\w@#~$.][\w@#~$./()[\]-]*?\/|\/[\w./-]+\/)[\w.-]*(?:\$\{|\*|\1\s*\+)|\.context\(\s*['"`]([^'"`]+)/g;
const LOADS =
  /\b(import|require|glob\w*|context|URL|Worker)\s*(<[^()]*>)?\(\s*(\/\*[^]*?\*\/\s*)*(\[[^\]]*)?$/;

/** The part of a path that every import of it spells: `cart` for `./cart.ts`, `./cart/index.ts` and `_cart.scss`. */
function stemOf(file: string): string {
  const [name = '', folder = ''] = file
    .replace(/[?].*|\/$/, '')
    .split(/[\\/]/)
    .reverse();
  const stem = name.replace(/^_|(?<=.)\..*/g, '');
  return stem === 'index' && folder ? stemOf(folder) : stem;
}

export function specifiersIn(file: string, text: string): Set<string> {
  const quoted = [...text.matchAll(QUOTED)].map((match) => match[2]!);
  return new Set(SCRIPT.test(file) ? quoted : [...quoted, ...(text.match(BARE_PATH) ?? [])]);
}

export class Importers {
  private byStem: Map<string, Importer[]> | undefined;
  private readonly computed: { readonly draft: Draft; readonly folder: string; readonly text: string }[] = [];

  constructor(
    private readonly drafts: ReadonlyMap<string, Draft>,
    private readonly modules: Modules,
  ) {}

  /** The file that a specifier leads to, with a bundler's query left off. */
  resolve(specifier: string, { file }: Draft): string | undefined {
    return this.modules.resolve(specifier.replace(/\?.*/, ''), path.dirname(file));
  }

  /** Those that import `file` in their present text, or with `original` in the text on disk. */
  of(file: string, which: 'text' | 'original' = 'text'): Importer[] {
    const named = (this.byStem ??= this.index()).get(stemOf(file)) ?? [];
    return [
      ...named.filter(
        ({ draft, specifier }) =>
          draft.file !== file &&
          this.mayLead(specifier!, draft, file) &&
          (!draft.isChanged || specifiersIn(draft.file, draft[which]).has(specifier!)),
      ),
      ...this.computed
        .filter(
          ({ draft, folder, text }) =>
            draft.file !== file && mayBeIn(folder, draft, file) && draft[which].includes(text),
        )
        .map(({ draft }) => ({ draft, specifier: undefined })),
    ];
  }

  /** An alias that only the bundler knows leads nowhere for us, and so may lead here. */
  private mayLead(specifier: string, draft: Draft, file: string): boolean {
    const found = this.resolve(specifier, draft);
    return found === undefined ? /[/.]/.test(specifier) : found === file;
  }

  private index(): Map<string, Importer[]> {
    const byStem = new Map<string, Importer[]>();
    for (const draft of this.drafts.values()) {
      const { file, original } = draft;
      if (file.endsWith('.md')) continue;
      for (const specifier of specifiersIn(file, original)) {
        const stem = stemOf(isRelative(specifier) ? path.resolve(path.dirname(file), specifier) : specifier);
        if (!byStem.get(stem)?.push({ draft, specifier })) byStem.set(stem, [{ draft, specifier }]);
      }
      for (const { 0: text, 2: prefix, 3: context, index } of original.matchAll(COMPUTED)) {
        if (context ?? LOADS.test(original.slice(Math.max(0, index - 300), index)))
          this.computed.push({ draft, folder: context ?? prefix!, text });
      }
    }
    return byStem;
  }
}

function mayBeIn(folder: string, draft: Draft, file: string): boolean {
  if (isRelative(folder)) return file.startsWith(path.resolve(path.dirname(draft.file), folder) + path.sep);
  // The first part of any other path may be an alias.
  const last = folder.split('/').slice(1).findLast(Boolean);
  return last === undefined || file.split(path.sep).includes(last);
}
