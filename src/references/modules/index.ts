// Follows an import through other files, which are parsed and never run. A faulty file ends the search without an
// error.
import type { File, Node } from '@babel/types';
import fs from 'node:fs';
import path from 'node:path';
import { definitionOf, readOf, type Binding, type Scan } from '../../analysis/bindings';
import { constantOf, exportedConstantOf, propertyOf, type Imported } from '../../analysis/constants';
import { withoutExport } from '../../analysis/lowered';
import { scanProgram } from '../../analysis/scan';
import { isRelative } from '../../options/modules';
import { CALL } from '../../options/patterns';
import type { Tsconfig } from '../../options/tsconfig';
import { SCRIPT } from '../../tree/parse';
import type { Types } from '../../tree/site';
import { hasModuleSyntax } from '../../tree/syntax';
import type { Known } from '../../tree/values';
import { Origins, type Origin } from '../origins';
import { exportsOf, type Export, type Exports } from './exports';
import { Memory, type Answers } from './memory';
import { resolveFile, tsconfigsFor } from './resolve';

/** One step between an import and its value: an export of a module, or a variable inside one. */
export interface Hop {
  /** The module as the importing file spells it. Undefined where the step is a variable. */
  readonly specifier: string | undefined;
  /** Undefined where the specifier leads to no file. */
  readonly file: string | undefined;
  readonly via: Origin['via'];
  readonly path: readonly string[];
}

export interface Module {
  readonly file: string;
  readonly scan: Scan;
  readonly origins: Origins;
  readonly exports: Exports;
}

/** The hops from an import to the place where its value is made. */
export interface Route {
  readonly hops: readonly Hop[];
  readonly end?: { readonly module: Module; readonly value: Export; readonly keys: readonly string[] };
}

/** A bundler's own answer for a specifier that is no path, if it has one. */
export type AskBundler = (specifier: string, folder: string) => string | undefined;

export interface Tools {
  readonly t: Types;
  readonly parseFile: (code: string, filename: string) => File;
}

// A larger file is a bundle or data, and no barrel.
const MAX_BYTES = 1e6;
const PASSES_ON_WHOLE =
  /export\s*\*|xport_?star|__reExport|__export\(|module\.exports|export\s*=|Object\.keys\(/i;

/** What one compiled file may learn of the others. `answers` carries what is known from one file to the next. */
export class Modules {
  private readonly memory: Memory;

  constructor(
    private readonly tools: Tools,
    answers: Answers,
    private readonly askBundler?: AskBundler,
  ) {
    this.memory = new Memory(answers);
  }

  /** The version of each file that was read or looked for. */
  get versions(): ReadonlyMap<string, string> {
    return this.memory.versions;
  }

  resolve(specifier: string, folder: string): string | undefined {
    const theirs = isRelative(specifier) ? undefined : this.askBundler?.(specifier, folder);
    return theirs ?? resolveFile(this.memory, specifier, folder);
  }

  tsconfigsFor(folder: string): Tsconfig[] {
    return tsconfigsFor(this.memory, folder);
  }

  /** Where an import of a file in `folder` leads. */
  routeOf(
    { module, via, path: keys }: Pick<Origin, 'module' | 'via' | 'path'>,
    folder: string,
    seen: readonly string[] = [],
  ): Route {
    const file = this.resolve(module!, folder);
    const first: Hop = { specifier: module, file, via, path: keys };
    const key = `route\0${file}\0${keys.join('\0')}`;
    if (file === undefined || seen.includes(key) || seen.length > 100) return { hops: [first] };
    const find = (): Route => this.routeIn(file, keys, [...seen, key]);
    // Only a whole search is remembered. An inner one may have been cut short by a cycle, and so depends on where it
    // began.
    const { hops, end } = seen.length === 0 ? this.memory.remember(key, find) : find();
    return { hops: [first, ...hops], end };
  }

  /** The value at the end of an import, where it is a constant. */
  constantOf(origin: Origin, folder: string, depth = 0): Known | undefined {
    const { end } = this.routeOf(origin, folder);
    if (!end || depth > 20) return undefined;
    const { module, value, keys } = end;
    const imported = this.importedIn(module.origins, path.dirname(module.file), depth + 1);
    if ('binding' in value) return exportedConstantOf(module.scan, value.binding, keys, imported);
    return 'node' in value ? constantOf(module.scan, value.node, keys, imported) : undefined;
  }

  /** Looks up the constants that a file in `folder` imports. */
  importedIn(origins: Origins, folder: string, depth = 0): Imported {
    return (node, keys) => {
      const origin = origins.of(node);
      if (origin?.module === undefined || origin.path.includes(CALL)) return undefined;
      return this.constantOf({ ...origin, path: [...origin.path, ...keys] }, folder, depth);
    };
  }

  moduleAt(file: string): Module | undefined {
    return this.memory.remember(`module\0${file}`, () => {
      const text = this.textOf(file);
      try {
        const scan = scanProgram(this.tools.t, this.tools.parseFile(text, file).program);
        const origins = new Origins(scan, true);
        return { file, scan, origins, exports: exportsOf(scan, origins) };
      } catch {
        return undefined;
      }
    });
  }

  private textOf(file: string): string {
    return this.memory.remember(`text\0${file}`, () => {
      this.memory.watch(file);
      try {
        return SCRIPT.test(file) && fs.statSync(file).size <= MAX_BYTES ? fs.readFileSync(file, 'utf8') : '';
      } catch {
        return '';
      }
    });
  }

  /** The route from a file's export `keys[0]` to its value. It is empty where the file lacks that export. */
  private routeIn(file: string, keys: readonly string[], seen: readonly string[]): Route {
    const [name = 'default', ...rest] = keys[0] === CALL ? ['default', ...keys] : keys;
    const text = this.textOf(file);
    const mayHaveIt = text.includes(name) || name === 'default' || PASSES_ON_WHOLE.test(text);
    const module = mayHaveIt ? this.moduleAt(file) : undefined;
    if (!module) return { hops: [] };
    const { named, stars, whole } = module.exports;
    const value = named.get(name);
    if (value) return this.routeFrom(module, value, rest, seen);
    if (name === 'default') {
      // A CommonJS module is its own default export.
      if (rest.length > 0 && rest[0] !== CALL && !hasModuleSyntax(module.scan.program))
        return this.routeIn(file, rest, seen);
      return whole ? this.routeFrom(module, { node: whole }, rest, seen) : { hops: [] };
    }
    // A module that cannot be read, such as a package that is not installed, may be the one that has it.
    const unread: Hop[] = [];
    const passedOn = this.memory.firstOf(stars, (star) => {
      const route = this.routeOf({ module: star, via: 'import', path: keys }, path.dirname(file), seen);
      if (!route.end) unread.push(...route.hops.filter((hop) => !this.isReadable(hop.file)));
      return route.end && route;
    });
    if (passedOn) return passedOn;
    return whole && stars.length === 0
      ? this.routeFrom(module, { node: whole }, keys, seen)
      : { hops: unread };
  }

  private isReadable(file: string | undefined): boolean {
    return file !== undefined && this.textOf(file) !== '';
  }

  private routeFrom(module: Module, value: Export, keys: readonly string[], seen: readonly string[]): Route {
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
    const member =
      origin?.module === undefined && keys.length > 0 ? memberIn(scan, value, keys[0]!) : undefined;
    const next =
      origin?.module !== undefined
        ? this.routeOf({ ...origin, path: full }, path.dirname(file), seen)
        : member && this.routeFrom(module, { node: member }, keys.slice(1), seen);
    // Whether a table's member is constant depends on the table, so that is where such a way ends.
    return {
      hops: [...hops, ...(next?.hops ?? [])],
      end: (!member && !full.includes(CALL) && next?.end) || end,
    };
  }
}

function memberIn(scan: Scan, value: Export, key: string): Node | undefined {
  const node = 'node' in value ? withoutExport(value.node) : undefined;
  const binding: Binding | undefined =
    'binding' in value ? value.binding : node && readOf(scan, node)?.binding;
  const table = binding ? definitionOf(binding) : node;
  return table && propertyOf(scan, withoutExport(table), key);
}
