// The exports of followed files, and the settings that it takes a compile to work out.
import type { ExportDefaultDeclaration, Expression, File } from '@babel/types';
import fs from 'node:fs';
import { Editor } from '../ast/editor';
import type { Types } from '../ast/place';
import { fieldsIn, type Shape } from '../ast/shapes';
import { staticKey } from '../ast/syntax';
import { evaluateLiteral } from '../ast/values';
import { frozenObject } from '../engine/analysis/constants';
import { Modules, type Tools } from '../engine/modules';
import { definitionOfExport, readExports } from '../engine/modules/exports';
import { Plan, type Followed, type Source } from '../engine/plan';
import type { ExportShapes } from '../engine/plan/facts';
import type { Finding } from '../engine/plan/findings';
import { Follower, importerIn, showsWord } from '../engine/references/follower';
import { readSettings, withPrune, type Host, type Settings } from '../options/settings';
import { pruneBranches } from '../prune/branches';
import { Facts } from '../prune/facts';
import { exportShapesOf } from '../prune/shapes';
import { inlineDefines } from '../transforms/define';
import { markInserted } from '../transforms/dev';
import { foldFlags } from '../transforms/flags';
import { findImportedShape } from '../transforms/flags/imports';
import { cached } from '../util/collections';
import { SCRIPT } from '../util/filenames';
import { isInstalled, wordsOfFile } from '../util/specifiers';
import { planFile } from './index';

/** What the flags decide about a file's exports, those that it passes on from other files too. */
export function decideExports(plan: Plan, facts: Facts | undefined): ExportShapes {
  const { scan, origins } = plan.references;
  const shapes = new Map<string, Shape>(facts && exportShapesOf(facts));
  const words = plan.source.followed?.words;
  for (const [name, value] of words?.size ? readExports(scan, origins).named : []) {
    const origin = shapes.has(name) ? undefined : origins.ofExport(value);
    const isPassedOn =
      origin?.module !== undefined && (words!.has(origin.path[0]!) || showsWord(origin, [...words!]));
    const shape = isPassedOn ? findImportedShape(plan, origin)?.shape : undefined;
    if (shape) shapes.set(name, shape);
  }
  return shapes;
}

/** Folds the flags in an AST that is thrown away, to learn its exports. */
export function evaluateExports(
  source: Source,
  ast: File,
): { shapes: ExportShapes; findings: readonly Finding[] } {
  const settings = withPrune(source.settings);
  const plan = planFile({ ...source, settings, comments: ast.comments }, ast.program, [foldFlags]);
  return {
    shapes: decideExports(plan, plan.isEmpty ? undefined : foldBranches(plan)),
    findings: plan.findings,
  };
}

function foldBranches(plan: Plan): Facts {
  const editor = new Editor(plan.t, plan.references.scan.program);
  plan.apply(editor);
  return pruneBranches(editor, plan).facts;
}

/** The names by which another file may reach these exports. A barrel may rename a table, but not its keys. */
export const wordsOfExports = (file: string, shapes: ExportShapes): string[] =>
  [...shapes].flatMap(([name, shape]) => [
    ...(name === 'default' ? wordsOfFile(file) : [name]),
    ...fieldsIn(shape).keys(),
  ]);

const ids = new WeakMap<Settings, number>();
let lastId = 0;

/** How one compiled file learns the exports of the followed ones. */
export function createFollowed({
  t,
  parse,
  settings,
  modules,
}: Pick<Source, 't' | 'parse' | 'settings' | 'modules'>): Followed | undefined {
  const { files, words } = settings.followed;
  if (!modules || !settings.fold || files.size === 0) return undefined;
  const id = cached(ids, settings, () => ++lastId);
  const open = new Set<string>();
  let cycles = 0;

  const followed: Followed = {
    words,
    shapesOf(file) {
      if (!files.has(file)) return undefined;
      if (open.has(file)) {
        cycles++;
        return undefined;
      }
      const find = (): ExportShapes | undefined => {
        const ast = modules.parse(file);
        let names = 0;
        const uniqueName = (hint: string): string => `_${hint}$${names++}`;
        open.add(file);
        try {
          return (
            ast &&
            evaluateExports({ t, parse, settings, modules, followed, filename: file, uniqueName }, ast).shapes
          );
        } finally {
          open.delete(file);
        }
      };
      const before = cycles;
      const first = modules.memoize(`shapes\0${id}\0${file}`, () => ({
        shapes: find(),
        metCycle: cycles > before,
      }));
      if (!first.metCycle) return first.shapes;
      cycles++;
      // An import cycle cuts the search short, so the result depends on which files are open.
      return modules.memoize(`shapes\0${id}\0${file}\0${[...open].sort().join()}`, find);
    },
  };
  return followed;
}

/** Every name that a listed file exports, and the keys of its tables. A bundler's aliases are not known yet. */
function wordsOfListed(modules: Modules, file: string): string[] {
  const module = modules.moduleAt(file);
  return [...(module?.exports.named ?? [])].flatMap(([name, value]) => {
    const made = definitionOfExport(module!.scan, value);
    const table = made && (frozenObject(module!.scan, made) ?? made);
    const keys =
      table?.type === 'ObjectExpression'
        ? table.properties.flatMap((item) => (item.type === 'SpreadElement' ? [] : (staticKey(item) ?? [])))
        : [];
    return [...(name === 'default' ? wordsOfFile(file) : [name]), ...keys];
  });
}

/** Adds the flag targets' own files, and the compiled copies of all. `watch` is told of each file that this depends on. */
function withFollowed(settings: Settings, tools: Tools, { parse, watch }: Host): Settings {
  const targets = settings.flagTargets;
  if (targets.length === 0) return settings;
  const modules = new Modules(tools, new Map());
  const isOwn = (file: string): boolean => !isInstalled(file);
  const withCopies = (files: readonly string[]): string[] => [
    ...new Set(files.flatMap((file) => [file, ...modules.compiledCopiesOf(file)])),
  ];
  const own = targets.flatMap(({ module, path: steps }) => {
    if (module?.folder === undefined) return [];
    const importer = importerIn(module.folder);
    const files = modules.mayBeOwn(module.specifier, importer)
      ? modules.filesOf(module.specifier, importer).filter(isOwn)
      : [];
    const hops = files.length > 0 ? new Follower(modules, importer).hopsOf({ module, path: steps }) : [];
    return [...files, ...hops.flatMap(({ file }) => file ?? []).filter(isOwn)];
  });
  const [targetFiles, listed] = [withCopies(own), withCopies([...settings.followed.files])];
  const words = new Set(listed.flatMap((file) => wordsOfListed(modules, file)));
  const result = {
    ...settings,
    followed: { targetFiles, files: new Set([...targetFiles, ...listed]), words },
  };
  const before = new Set(modules.files.map(([file]) => file));
  const followed = createFollowed({ t: tools.t, parse, settings: result, modules });
  for (const file of result.followed.files)
    for (const word of wordsOfExports(file, followed?.shapesOf(file) ?? new Map())) words.add(word);
  // A table of names that a followed file reads decides its exports too.
  const read =
    words.size > 0
      ? modules.files.filter(
          ([file, exists]) => exists && !before.has(file) && SCRIPT.test(file) && isOwn(file),
        )
      : [];
  for (const file of new Set([...result.followed.files, ...read.map(([each]) => each)]))
    if (fs.existsSync(file)) watch(file);
  return result;
}

/** `define` applies to `dev` too, so that a defined NODE_ENV makes it `true` or `false`. */
function resolveDev(t: Types, settings: Settings, host: Host): Expression {
  if (settings.defines.length === 0 && !evaluateLiteral(settings.dev)) return settings.dev;
  const source: Source = { t, settings, parse: host.parse, filename: undefined, uniqueName: (hint) => hint };
  const holder: ExportDefaultDeclaration = t.exportDefaultDeclaration(t.cloneNode(settings.dev));
  foldBranches(planFile(source, t.program([holder], [], 'module'), [inlineDefines]));
  const dev = holder.declaration as Expression;
  const known = evaluateLiteral(dev);
  return known ? t.booleanLiteral(Boolean(known.value)) : dev;
}

/** Reads the options, and adds what it takes a compile to know. */
export function loadSettings(tools: Tools, options: unknown, host: Host): Settings {
  const settings = readSettings(options, host);
  return withFollowed(
    { ...settings, dev: markInserted(tools.t, resolveDev(tools.t, settings, host)) },
    tools,
    host,
  );
}
