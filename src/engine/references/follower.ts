// Matches targets against the imports that reach them through other files.
import path from 'node:path';
import { CALL, lastName, NAME, type Path } from '../../options/patterns';
import type { ExportTarget } from '../../options/selectors';
import { cached } from '../../util/collections';
import { realPath } from '../../util/paths';
import {
  isInstalled,
  isModuleFile,
  isPackageName,
  isRelative,
  isSameModule,
  wordsOfModule,
  type ModuleName,
} from '../../util/specifiers';
import type { Origin } from '../analysis/origins';
import { agreedOn, type Hop, type Modules, type Route } from '../modules';
import { exportPath, fitPath, isSamePath, matchOf, type Match } from './matchers';

/** An import is followed only if it contains one of these words. The text test looks for the same. */
export function wordsOfTarget({ module, path: steps }: ExportTarget): string[] {
  const keyword = steps === '*' ? undefined : lastName(steps);
  return keyword === undefined || keyword === 'default' ? wordsOfModule(module) : [keyword];
}

export const showsWord = ({ module, path: steps, aliases }: Origin, words: readonly string[]): boolean =>
  words.some(
    (word) =>
      steps.includes(word) ||
      aliases.some(({ binding }) => binding.id.node.name === word) ||
      (module?.split(/[/#~$]|\.\w+$/).includes(word) ?? false),
  );

const callsIn = (steps: Path): number => steps.filter((step) => step === CALL).length;

/** A target is resolved as an import beside its config would be. */
export const importerIn = (folder: string): string => path.join(folder, 'index.ts');

/** Follows the imports of one file. */
export class Follower {
  private real: string | undefined;
  private readonly routes = new Map<string, Route>();

  /** For each import of this file that was followed, the hop at which a file could not be read. */
  readonly unreadable = new Map<string | undefined, Hop>();

  constructor(
    readonly modules: Modules,
    readonly filename: string,
  ) {}

  routeOf(origin: Pick<Origin, 'module' | 'via' | 'path'>, importer = this.filename): Route {
    const key = [importer, origin.module, origin.via, ...origin.path].join('\0');
    return cached(this.routes, key, () => {
      const route = this.modules.routeOf(origin, importer);
      const failed = route.hops.find(({ fault }) => fault);
      if (failed && importer === this.filename) this.unreadable.set(origin.module, failed);
      return route;
    });
  }

  /** Whether the import leads to the target. */
  match(origin: Origin, target: ExportTarget): Match | undefined {
    return agreedOn(
      this.routeOf(origin),
      ({ hops }) => this.matchHops(hops, target),
      ({ name }) => name,
    );
  }

  /** As `match`, for a value that the target's own file declares. */
  matchDeclared({ path: steps, aliases }: Origin, target: ExportTarget): Match | undefined {
    const paths = [
      steps,
      ...aliases.map(({ binding, depth }) => [binding.id.node.name, ...steps.slice(depth)]),
    ];
    for (const goal of this.hopsOf(target)) {
      const own =
        goal.specifier === undefined && goal.file === this.realName
          ? paths.find((each) => isSamePath(each, goal.path))
          : undefined;
      if (own) return matchOf(own, goal.path);
    }
    return undefined;
  }

  /** The file's path with its links resolved, as hops give theirs. */
  get realName(): string {
    return (this.real ??= realPath(this.filename));
  }

  private matchHops(hops: readonly Hop[], target: ExportTarget): Match | undefined {
    const { module, path: pattern } = target;
    if (pattern === '*') return hops.some((hop) => this.isIn(hop, module)) ? {} : undefined;
    for (const hop of hops) {
      const fitted = hop.specifier === undefined ? undefined : fitPath(hop, pattern);
      if (fitted && this.isIn(hop, module)) return matchOf(fitted, pattern);
    }
    // The target may itself be a re-export, and the import may meet its route at a later hop.
    for (const goal of this.hopsOf(target)) {
      const isVariable = goal.specifier === undefined;
      const hop = hops.find(
        (other) =>
          other.file === goal.file &&
          (other.specifier === undefined) === isVariable &&
          isSamePath(exportPath(other), exportPath(goal)),
      );
      if (hop) return matchOf(exportPath(hop), exportPath(goal));
    }
    return undefined;
  }

  /** The steps from the target to its value. They stop at a call, since two calls of one factory give two clients. */
  hopsOf({ module, path: steps }: ExportTarget): Hop[] {
    if (module.folder === undefined || steps === '*' || steps[0] === NAME) return [];
    const importer = importerIn(module.folder);
    const copies = this.filesOf(module).filter(
      (file) => file !== this.modules.resolve(module.specifier, importer),
    );
    return [module.specifier, ...copies]
      .flatMap((specifier) => this.routeOf({ module: specifier, via: 'import', path: steps }, importer).hops)
      .filter((hop) => hop.file !== undefined && callsIn(hop.path) === callsIn(steps));
  }

  /** The module's file, and the copies that tsc has compiled it to. */
  filesOf({ specifier, folder }: ModuleName): string[] {
    const file = folder === undefined ? undefined : this.modules.resolve(specifier, importerIn(folder));
    return file === undefined
      ? []
      : [file, ...(/\.[cm]?js$/.test(this.filename) ? this.modules.compiledCopiesOf(file) : [])];
  }

  /** Whether the import comes from `module`, or passes through it. */
  passesThrough(origin: Origin, module: ModuleName): boolean {
    return this.routeOf(origin).hops.some((hop) => this.isIn(hop, module));
  }

  /** The specifier of the third-party package that an import comes from, also through the project's own files. */
  packageOf(origin: Origin): string | undefined {
    const isTheirs = ({ specifier, file }: Hop): boolean =>
      specifier !== undefined && isPackageName(specifier) && (file === undefined || isInstalled(file));
    const first: Hop = {
      ...origin,
      specifier: origin.module,
      file: this.modules.resolve(origin.module!, this.filename),
    };
    if (isTheirs(first)) return origin.module;
    return this.routeOf(origin).hops.find((hop) => isTheirs(hop) && !hop.path.includes(CALL))?.specifier;
  }

  private isIn({ specifier, file }: Hop, module: ModuleName): boolean {
    if (specifier === undefined) return false;
    if (!isRelative(specifier) && isSameModule(module, specifier, undefined)) return true;
    if (file === undefined || module.folder === undefined) return false;
    return isModuleFile(module, file) || this.filesOf(module).includes(file);
  }
}
