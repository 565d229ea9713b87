// Follows an import through other files, which are parsed and never run. An invalid file ends the search without an
// error.
import type { File } from '@babel/types';
import fs from 'node:fs';
import path from 'node:path';
import type { Types } from '../../ast/place';
import type { Literal } from '../../ast/shapes';
import { hasModuleSyntax } from '../../ast/syntax';
import { CALL } from '../../options/patterns';
import { attempt } from '../../util/attempt';
import { SCRIPT } from '../../util/filenames';
import { statsOf } from '../../util/versions';
import type { Scan } from '../analysis/bindings';
import {
  evaluateConstant,
  evaluateExportedConstant,
  findProperty,
  type ImportedConstants,
} from '../analysis/constants';
import { affects, type Mutation } from '../analysis/mutations';
import { Origins, type Export, type Origin } from '../analysis/origins';
import { scanProgram } from '../analysis/scan';
import { FileCache, type Answers } from './cache';
import { compiledCopiesOf } from './compiled';
import { definitionOfExport, findOwnMutations, readExports, type Exports } from './exports';
import { mayBeOwn, resolveFile } from './resolve';
import { tsconfigFor, tsconfigsAbove, type Tsconfig } from './tsconfig';
import { findVariants } from './variants';

/** One step between an import and its value: an export of a module, or a variable inside one. */
export interface Hop {
  /** The module as the importing file writes it. Undefined where the step is a variable. */
  readonly specifier: string | undefined;
  /** Undefined where the specifier leads to no file. */
  readonly file: string | undefined;
  readonly via: Origin['via'];
  readonly path: readonly string[];
  /** Why the file could not be read, as the rest of a sentence that starts with its name. */
  readonly fault?: string;
}

/** One search for an export. Barrels may share barrels, so it looks at each export of a file only once. */
interface Search {
  /** Undefined for an export that is still being looked for, or that was not found. */
  readonly routes: Map<string, Route | undefined>;
  readonly depth: number;
}

interface Module {
  readonly file: string;
  readonly scan: Scan;
  readonly origins: Origins;
  readonly exports: Exports;
  /** Of its exports, by its own code. */
  readonly mutations: readonly Mutation[];
}

/** The hops from an import to the place where its value is made. */
export interface Route {
  readonly hops: readonly Hop[];
  readonly end?: { readonly module: Module; readonly value: Export; readonly keys: readonly string[] };
  /** The routes through other files that may replace one on the way, such as `name.web.ts`. */
  readonly others?: readonly Route[];
}

/** What `valueOf` gives for the route, where every platform's route gives the same. */
export function agreedOn<V>(
  route: Route,
  valueOf: (route: Route) => V | undefined,
  identityOf: (value: V) => unknown = (value) => value,
): V | undefined {
  const value = valueOf(route);
  const agrees = (other: V | undefined): boolean =>
    other !== undefined && identityOf(other) === identityOf(value!);
  return value !== undefined && (route.others ?? []).map(valueOf).every(agrees) ? value : undefined;
}

/** Applies `change` to the route, and to each other platform's. */
const forAll = (route: Route, change: (route: Route) => Route): Route => ({
  ...change(route),
  others: route.others?.map(change),
});

/** A bundler's own answer for an import, if it has one. `own` gives what tsc would answer. */
export type AskBundler = (
  specifier: string,
  importer: string,
  own: () => string | undefined,
) => string | undefined;

const QUESTION = 'ask\0';

export interface Tools {
  readonly t: Types;
  readonly parseFile: (code: string, filename: string) => File;
  /** Rewrites a specifier as another Babel plugin will. */
  readonly applyAliases?: (specifier: string, importer: string) => string;
}

// A larger file is a bundle or data, and no barrel.
export const isTooLarge = (file: string): boolean => (statsOf(file)?.size ?? 0) > 1e6;
export const TOO_LARGE = 'is larger than the limit of 1 MB';
const PASSES_ON_WHOLE =
  /export\s*\*|xport_?star|__reExport|__export\(|module\.exports|export\s*=|Object\.keys\(/i;

/** What one compiled file may learn of the others. `answers` carries what is known from one file to the next. */
export class Modules {
  private readonly cache: FileCache;

  constructor(
    private readonly tools: Tools,
    answers: Answers,
    private readonly askBundler?: AskBundler,
  ) {
    this.cache = new FileCache(answers, (key) => {
      const [, specifier, importer] = key.startsWith(QUESTION) ? key.split('\0') : [];
      return importer && (this.answerOfBundler(specifier!, importer) ?? '');
    });
  }

  /** Each file that was read or looked for, and whether it is there. */
  get files(): [file: string, exists: boolean][] {
    return this.cache.files;
  }

  resolve(specifier: string, importer: string): string | undefined {
    if (!this.askBundler) return resolveFile(this.cache, specifier, importer);
    // A cached result is valid only while the bundler gives the same answer. Its client and server builds may differ.
    this.cache.watch(`${QUESTION}${specifier}\0${importer}`);
    return this.answerOfBundler(specifier, importer);
  }

  /** The file that an import leads to, and then those that may replace it. A bundler has already chosen. */
  filesOf(written: string, importer: string): string[] {
    const specifier = this.tools.applyAliases?.(written, importer) ?? written;
    const file = this.resolve(specifier, importer);
    if (file === undefined) return [];
    return [file, ...(this.askBundler ? [] : findVariants(this.cache, specifier, importer, file))];
  }

  mayBeOwn(specifier: string, importer: string): boolean {
    return mayBeOwn(this.cache, specifier, importer);
  }

  /** Whether an import is known to lead out of the project, without loading the resolver. */
  isPlainDependency(specifier: string, importer: string): boolean {
    return !this.askBundler && !this.tools.applyAliases && !this.mayBeOwn(specifier, importer);
  }

  compiledCopiesOf(source: string): string[] {
    return source.includes('node_modules') ? [] : compiledCopiesOf(this.cache, source);
  }

  tsconfigFor(file: string): Tsconfig | undefined {
    return tsconfigFor(this.cache, file);
  }

  /** Why a tsconfig that may cover the file could not be read. */
  tsconfigFaultFor(file: string): string | undefined {
    const nearest = tsconfigsAbove(this.cache, path.dirname(file))[0] ?? [];
    return [this.tsconfigFor(file), ...nearest].find((config) => config?.fault)?.fault;
  }

  /** Where an import leads. */
  routeOf(
    { module, via, path: keys }: Pick<Origin, 'module' | 'via' | 'path'>,
    importer: string,
    search?: Search,
  ): Route {
    const through = (file: string | undefined): Route => {
      const first: Hop = { specifier: module, file, via, path: keys };
      const key = `route\0${file}\0${keys.join('\0')}`;
      if (file === undefined) return { hops: [first] };
      // Only a whole search is kept for later files. A part of one may have been cut short by a cycle.
      const rest = search
        ? this.searchOnce(search, key, (inner) => this.routeIn(file, keys, inner))
        : this.cache.memoize(key, () =>
            this.routeIn(file, keys, { routes: new Map([[key, undefined]]), depth: 0 }),
          );
      return forAll(rest, ({ hops, end }) => ({ hops: [first, ...hops], end }));
    };
    const [file, ...variants] = this.filesOf(module!, importer);
    const route = through(file);
    // A platform whose file lacks the export cannot run this import.
    const others = variants.map(through).filter(({ hops, end }) => end ?? !this.moduleAt(hops[0]!.file!));
    if (others.length === 0) return route;
    return {
      ...route,
      others: [...(route.others ?? []), ...others.flatMap((other) => [other, ...(other.others ?? [])])],
    };
  }

  private searchOnce({ routes, depth }: Search, key: string, find: (inner: Search) => Route): Route {
    if (routes.has(key) || depth > 100) return routes.get(key) ?? { hops: [] };
    routes.set(key, undefined);
    const route = find({ routes, depth: depth + 1 });
    if (route.end) routes.set(key, route);
    return route;
  }

  /** The value at the end of an import, where it is a constant. */
  evaluateImport(origin: Origin, importer: string, depth = 0): Literal | undefined {
    const valueOf = ({ end }: Route): Literal | undefined => {
      if (!end || depth > 20) return undefined;
      const { module, value, keys } = end;
      const [name] = [...module.exports.named].find(([, other]) => other === value) ?? [];
      const path = name === undefined ? keys : [name, ...keys];
      if (module.mutations.some((each) => affects(each, path))) return undefined;
      const imported = this.importedIn(module.origins, module.file, depth + 1);
      if ('binding' in value) return evaluateExportedConstant(module.scan, value.binding, keys, imported);
      return 'node' in value ? evaluateConstant(module.scan, value.node, keys, imported) : undefined;
    };
    return agreedOn(this.routeOf(origin, importer), valueOf, ({ value }) => value);
  }

  /** Looks up the constants that a file imports. */
  private importedIn(origins: Origins, importer: string, depth: number): ImportedConstants {
    return (node, keys) => {
      const origin = origins.of(node);
      if (origin?.module === undefined || origin.path.includes(CALL)) return undefined;
      return this.evaluateImport({ ...origin, path: [...origin.path, ...keys] }, importer, depth);
    };
  }

  private answerOfBundler(specifier: string, importer: string): string | undefined {
    return this.askBundler!(specifier, importer, () => resolveFile(this.cache, specifier, importer));
  }

  /** Keeps an answer for as long as the files that it has read are unchanged. */
  memoize<V>(key: string, find: () => V): V {
    return this.cache.memoize(key, find);
  }

  /** A fresh AST of the file. */
  parse(file: string): File | undefined {
    return attempt(() => this.tools.parseFile(this.textOf(file), file));
  }

  moduleAt(file: string): Module | undefined {
    return this.cache.memoize(`module\0${file}`, () => {
      const ast = this.parse(file);
      if (!ast) return undefined;
      return attempt(() => {
        const scan = scanProgram(this.tools.t, ast.program);
        const origins = new Origins(scan, true);
        const exports = readExports(scan, origins);
        return { file, scan, origins, exports, mutations: findOwnMutations(scan, exports) };
      });
    });
  }

  private textOf(file: string): string {
    return this.cache.memoize(`text\0${file}`, () => {
      this.cache.watch(file);
      return (SCRIPT.test(file) && !isTooLarge(file) && attempt(() => fs.readFileSync(file, 'utf8'))) || '';
    });
  }

  /** The route from a file's export `keys[0]` to its value. It is empty where the file lacks that export. */
  private routeIn(file: string, keys: readonly string[], search: Search): Route {
    const [name = 'default', ...rest] = keys[0] === CALL ? ['default', ...keys] : keys;
    const text = this.textOf(file);
    const failed = (fault: string): Route => ({
      hops: [{ specifier: undefined, file, via: 'declaration', path: keys, fault }],
    });
    if (text === '' && SCRIPT.test(file) && isTooLarge(file)) return failed(TOO_LARGE);
    const mayHaveIt = text.includes(name) || name === 'default' || PASSES_ON_WHOLE.test(text);
    if (!mayHaveIt) return { hops: [] };
    const module = this.moduleAt(file);
    if (!module) return failed('does not parse');
    const { named, stars, whole } = module.exports;
    const value = named.get(name);
    if (value) return this.routeFrom(module, value, rest, search);
    if (name === 'default') {
      // A CommonJS module is its own default export.
      if (rest.length > 0 && rest[0] !== CALL && !hasModuleSyntax(module.scan.program))
        return this.routeIn(file, rest, search);
      return whole ? this.routeFrom(module, { node: whole }, rest, search) : { hops: [] };
    }
    // A module that cannot be read, such as a package that is not installed, may be the one that has it.
    const unread: Hop[] = [];
    const passedOn = this.cache.firstOf(stars, (star) => {
      const route = this.routeOf({ module: star, via: 'import', path: keys }, file, search);
      if (!route.end) unread.push(...route.hops.filter((hop) => hop.fault ?? !this.isReadable(hop.file)));
      return route.end && route;
    });
    if (passedOn) return passedOn;
    return whole && stars.length === 0
      ? this.routeFrom(module, { node: whole }, keys, search)
      : { hops: unread };
  }

  private isReadable(file: string | undefined): boolean {
    return file !== undefined && this.textOf(file) !== '';
  }

  private routeFrom(module: Module, value: Export, keys: readonly string[], search: Search): Route {
    const { file, scan, origins } = module;
    const end = { module, value, keys };
    const origin = origins.ofExport(value);
    const full = [...(origin?.path ?? []), ...keys];
    const local = (steps: readonly string[]): Hop => ({
      specifier: undefined,
      file,
      via: 'declaration',
      path: steps,
    });
    const hops = (origin?.aliases ?? []).map(({ binding, depth }) =>
      local([binding.id.node.name, ...full.slice(depth)]),
    );
    if (origin?.via === 'declaration') hops.push(local(full));

    // `export default { isEnabled }` passes a function on as a member.
    const table =
      origin?.module === undefined && keys.length > 0 ? definitionOfExport(scan, value) : undefined;
    const member = table && findProperty(scan, table, keys[0]!);
    const next =
      origin?.module !== undefined
        ? this.routeOf({ ...origin, path: full }, file, search)
        : member && this.routeFrom(module, { node: member }, keys.slice(1), search);
    // The route ends at a table and not at its member, since only the table's uses say whether that member can change.
    return forAll(next ?? { hops: [] }, (rest) => ({
      hops: [...hops, ...rest.hops],
      end: (!member && !full.includes(CALL) && rest.end) || end,
    }));
  }
}
