// Who imports what. Parsing a whole project takes seconds, so the index is lazy: a scan of the texts files each path
// under its last name, and a path is resolved, and its importer parsed, only when a file of that name is asked about.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { TOOLS } from '../../compile/standalone';
import { Modules } from '../../engine/modules';
import { append, cached, groupBy } from '../../util/collections';
import { foldersUpFrom, realPath } from '../../util/paths';
import { importPathOf, isInstalled, isRelative, packageNameOf } from '../../util/specifiers';
import { COMPONENT } from './components';
import { createPathTest } from './computed-paths';
import { importsIn, MAY_COMPUTE, type Computed, type Import, type Imports } from './imports';
import type { SourceFile, Version } from './source-file';
import { isSource } from './sources';

export interface Importer {
  readonly source: SourceFile;
  readonly specifier: string;
  /** Undefined where the file is no script, or does not parse, so that only its text shows the path. */
  readonly parsed: Import | undefined;
}

/** A path in quotes, a module after `from`, `import`, `require` or `mock`, and an address in CSS or HTML. */
const PATH =
  /['"`](\.\.?(?:\/[^'"`\n]*)?)(?=['"`])|(?:\b(?:from|import|require|mock)\b[\s(]*(?:\/\*[^*]*\*\/\s*)*['"`])([^'"`\n]+)|\b(?:url\(|src=|href=)['"]?([^'"()\s>{]+)/g;

export const pathsIn = (text: string): Set<string> =>
  new Set([...text.matchAll(PATH)].map((match) => match[1] ?? match[2] ?? match[3] ?? ''));

/** The name that every import of the file contains: `cart` for `cart.ts`, `cart/index.ts` and `_cart.scss`. */
export function searchNameOf(file: string): string {
  const stem = path.basename(file).replace(/^_|(?<=.)[.?].*/g, '');
  return stem === 'index' ? searchNameOf(path.dirname(file)) : stem;
}

export class ImportIndex {
  /** The other files do not change while a command runs, so one look at them serves every source. */
  readonly modules = new Modules(TOOLS, new Map());
  private byStem: Map<string, Omit<Importer, 'parsed'>[]> | undefined;
  private computing: SourceFile[] | undefined;
  private readonly parsed = new Map<SourceFile, Map<string, Imports | undefined>>();
  private readonly paths = new Map<SourceFile, Set<string>>();
  private readonly resolved = new Map<string, string[]>();
  private readonly tests = new Map<Computed, (file: string) => boolean>();

  private byName: Map<string, string[]> | undefined;

  /** With `guessesAliases`, an import such as `@/gift` that does not resolve is taken for the one file that ends so. */
  constructor(
    readonly sources: ReadonlyMap<string, SourceFile>,
    private readonly guessesAliases = false,
  ) {}

  /** Undefined for a file that is no script, or does not parse. */
  importsOf(source: SourceFile, version: Version = 'text'): Imports | undefined {
    const byText = cached(this.parsed, source, () => new Map<string, Imports | undefined>());
    return cached(byText, source[version], () => {
      const parsed = source.tryToParse(source[version]);
      return parsed && importsIn(parsed);
    });
  }

  /** The paths that the text of a file shows, before any edit. */
  pathsOf(source: SourceFile): ReadonlySet<string> {
    return cached(this.paths, source, () => pathsIn(source.original));
  }

  /** The files that a specifier may lead to, with a bundler's query left off. */
  resolve(specifier: string, { file }: Pick<SourceFile, 'file'>): string[] {
    const plain = specifier.replace(/\?.*|^.*!/g, '');
    // In CSS and HTML, a path needs no dot to be relative.
    const forms = isSource(file) || isRelative(plain) ? [plain] : [`./${plain}`, plain];
    return cached(this.resolved, `${path.dirname(file)}\0${forms.join()}`, () => {
      const files = forms.flatMap((form) =>
        this.modules.mayBeOwn(form, file) ? this.modules.filesOf(form, file) : [],
      );
      const isUnknown =
        files.length === 0 && this.guessesAliases && !isRelative(plain) && !isInstalledFor(plain, file);
      return isUnknown ? this.endingIn(plain.replace(/^[@~#$]\w*\/|^(?=\w+\/)/, '/')) : files;
    });
  }

  private endingIn(ending: string): string[] {
    const named =
      (this.byName ??= groupBy(this.sources.keys(), searchNameOf)).get(searchNameOf(ending)) ?? [];
    const files = named.filter(
      (file) => ending.startsWith('/') && importPathOf(file).endsWith(importPathOf(ending)),
    );
    return files.length === 1 ? files : [];
  }

  *importersOf(file: string, version: Version = 'text'): Generator<Importer> {
    for (const { source, specifier } of (this.byStem ??= this.scan()).get(searchNameOf(file)) ?? []) {
      if (source.file === file || !this.resolve(specifier, source).includes(file)) continue;
      const imports = this.importsOf(source, version);
      const parsed = imports?.named.get(specifier);
      // A component's markup and styles are not parsed.
      const isText = (!imports || COMPONENT.test(source.file)) && source[version].includes(specifier);
      if (parsed ?? isText) yield { source, specifier, parsed };
    }
  }

  /** The globs and computed imports that may load the file. */
  *patternsFor(
    file: string,
    version: Version = 'text',
  ): Generator<{ source: SourceFile; computed: Computed }> {
    this.computing ??= [...this.sources.values()].filter(({ original }) => MAY_COMPUTE.test(original));
    for (const source of this.computing) {
      const computed = this.importsOf(source, version)?.computed.find((each) =>
        this.matches(each, source, file),
      );
      if (computed && source.file !== file) yield { source, computed };
    }
  }

  matches(computed: Computed, source: SourceFile, file: string): boolean {
    const test = (): ((file: string) => boolean) =>
      staysInDependency(computed, source.file) ? () => false : createPathTest(computed, source.file);
    return cached(this.tests, computed, test)(file);
  }

  private scan(): Map<string, Omit<Importer, 'parsed'>[]> {
    const byStem = new Map<string, Omit<Importer, 'parsed'>[]>();
    const aliases = new Map<string, string[]>();
    for (const source of this.sources.values()) {
      const folder = path.dirname(source.file);
      for (const specifier of this.pathsOf(source)) {
        const stems = [searchNameOf(path.resolve(folder, specifier))];
        // A package's name or a short alias, such as `#cart`, need not contain the name of its file.
        if (/^(@[\w.-]*\/)?[#~@$\w][\w.-]*(\/[\w.-]+)?$/.test(specifier) && isSource(source.file))
          stems.push(
            ...cached(aliases, `${this.modules.tsconfigFor(source.file)?.file}\0${specifier}`, () =>
              this.resolve(specifier, source).map(searchNameOf),
            ),
          );
        for (const stem of new Set(stems)) append(byStem, stem, { source, specifier });
      }
    }
    return byStem;
  }
}

/** Whether a specifier starts with the name of an installed dependency, or of one of Node's modules. */
export function isInstalledFor(specifier: string, importer: string): boolean {
  const name = packageNameOf(specifier);
  const homes = name ? foldersUpFrom(importer).map((folder) => path.join(folder, 'node_modules', name)) : [];
  const home = homes.find(fs.existsSync);
  return isBuiltin(specifier) || (home !== undefined && isInstalled(realPath(home)));
}

/** As `dayjs/locale/${name}` does. */
function staysInDependency(computed: Computed, importer: string): boolean {
  const [start = ''] = 'parts' in computed ? computed.parts : [];
  return start.includes('/') && isInstalledFor(start, importer);
}
