// The orphan search: which files can go, now that `retire` has removed imports.
//
// It starts from the files that lost an import in this run, so a file that was unused before is never touched. From
// there `findCutOff` looks for files whose every user is going too, and goes on into what those import. A user is
// anything that may load the file, down to its name in a README: any doubt keeps it. Some files must stay with no user
// at all, such as one that git could not restore. That is slow to ask, so only the files that would go are asked. If
// one must stay, the search runs again with it as a root, which also keeps what it imports.

import path from 'node:path';
import { cached } from '../../util/collections';
import { withSlashes } from '../../util/filenames';
import type { Position } from '../../util/lines';
import { packageFolderOf, shortPath } from '../../util/paths';
import { isEntry, isTest } from '../project/entries';
import { askGit, repositoryOf } from '../project/git';
import { findCutOff } from '../project/reachability';
import { startOf, type SourceFile, type Version } from '../project/source-file';
import type { Disk } from './disk';
import type { Doubt, User, Users } from './users';

export interface Orphans {
  readonly files: readonly string[];
  /** The files that lost an importer, and stay although no code of the product is known to import them. */
  readonly kept: readonly { readonly file: string; readonly at: Position; readonly message: string }[];
}

/** The files that tools find by their place, as paths from their package. */
const FOUND_BY_PLACE: readonly [RegExp, string][] = [
  [/\.(test|spec|stories|story|cy)\.\w+$|(^|\/)__mocks__\//, 'a test runner may load it'],
  [
    /^(public|static|www|api|functions|netlify|supabase|server\/(api|routes|middleware|plugins))\//,
    'a host may serve it by its place',
  ],
  [/(^|\/)(migrations?|seeds|seeders)\//, 'a database tool may run it by its place'],
  [
    /(^|\/)\.|\.(config|setup)\.\w+$|(^|\/)(setup([A-Z]\w*)?|\w+[.-]?[sS]etup)\.[cm]?[jt]s$|(^|\/)setup[A-Z]\w*\.\w+$|^(bin|scripts)\/|^(src\/)?(service-worker|sw|hooks\.\w+|entry[.-]\w+|gatsby-\w+)\.\w+$/,
    'a tool may find it by its name',
  ],
];

/** The files of a repository that are untracked or have uncommitted changes. Undefined where git does not answer. */
function uncommittedIn(cwd: string): Set<string> | undefined {
  const changed = askGit(cwd, ['status', '--porcelain', '--untracked-files=all', '--no-renames']).entries;
  const tracked = askGit(cwd, ['ls-files', '-v']).entries;
  // git does not look for changes under `--assume-unchanged` or `--skip-worktree`.
  const unwatched = tracked?.filter((line) => /^[a-zS] /.test(line)).map((line) => ` ${line}`);
  return (
    changed &&
    unwatched &&
    new Set([...changed, ...unwatched].map((line) => path.resolve(cwd, line.slice(3))))
  );
}

/** `isOwn` says whether a file may be deleted at all. */
export function findOrphans(disk: Disk, users: Users, isOwn: (file: string) => boolean): Orphans {
  const { index } = users;
  const { project, sources } = disk;
  const { links } = project.list(project.top);
  const specifiersOf = (source: SourceFile, version: Version): string[] => [
    ...(index.importsOf(source, version)?.named.keys() ?? []),
  ];
  const filesOf = (source: SourceFile, specifiers: readonly string[]): string[] =>
    specifiers.flatMap((specifier) => index.resolve(specifier, source)).filter(isOwn);
  const repositories = new Map<string, Set<string> | undefined>();

  /** Why a file must stay though nothing imports it. */
  function reasonToKeep(file: string): string | undefined {
    const source = sources.get(file);
    const link = [...links].find(([, target]) => target === file)?.[0];
    if (link !== undefined) return `${shortPath(link)} is a link to it`;
    if (source && index.importsOf(source)?.isAmbient) return 'it declares globals or augments a module';
    const name = withSlashes(path.relative(packageFolderOf(file) ?? project.top, file));
    const place = FOUND_BY_PLACE.find(([pattern]) => pattern.test(name));
    if (place) return place[1];
    for (const { source: importer, parsed } of index.importersOf(file, 'original'))
      if (parsed?.isForSideEffects)
        return `${shortPath(importer.file)} imported it for its side effects. Those no longer run`;
    const root = repositoryOf(file);
    if (root !== undefined && (cached(repositories, root, () => uncommittedIn(root))?.has(file) ?? true))
      return 'it is not committed, so git could not restore it';
    return undefined;
  }

  const isEntryPoint = (file: string): boolean => !!sources.get(file)?.text.startsWith('#!') || isEntry(file);
  const lost = [...sources.values()]
    .filter(({ isChanged }) => isChanged)
    .flatMap((source) => {
      const left = specifiersOf(source, 'text');
      return filesOf(
        source,
        specifiersOf(source, 'original').filter((each) => !left.includes(each)),
      );
    });
  const reasons = new Map<string, string | undefined>();
  const search = (): ReturnType<typeof findCutOff> =>
    findCutOff(
      {
        *usersOf(file) {
          for (const { source } of users.of(file)) yield source.file;
        },
        importsOf(file) {
          const source = sources.get(file);
          return source ? filesOf(source, specifiersOf(source, 'original')) : [];
        },
        isRoot: (file) => !!reasons.get(file) || !isOwn(file) || isEntryPoint(file),
        isInUse: () => true,
      },
      new Set(lost),
    );
  const mustStay = (file: string): boolean => !!cached(reasons, file, () => reasonToKeep(file));
  let result = search();
  if ([...result.cutOff].filter(mustStay).length > 0) result = search();
  const { cutOff, searched } = result;

  const kept = [...searched]
    .filter((file) => !cutOff.has(file) && !isEntryPoint(file))
    .flatMap((file) => explainKept(file, users.of(file), cutOff, project.top, reasons.get(file)));
  return { files: [...cutOff].sort(), kept };
}

/** Says what keeps a file: a doubt, its `reason`, or tests alone. A file that the product still imports needs no word. */
function explainKept(
  file: string,
  users: Iterable<User>,
  going: ReadonlySet<string>,
  top: string,
  reason: string | undefined,
): Orphans['kept'] {
  const name = shortPath(file);
  const tests = new Set<SourceFile>();
  let doubt: Doubt | undefined;
  for (const user of users) {
    if (going.has(user.source.file)) continue;
    if (isTest(top, user.source.file)) tests.add(user.source);
    else if ('reason' in user) doubt ??= user;
    else return [];
  }
  if (doubt) {
    const message = `${name} is kept, since this ${doubt.reason}. Delete it if nothing loads it.`;
    return [{ file, at: doubt.source.positionOf(doubt.offset), message }];
  }
  if (tests.size === 0) {
    const message = `Nothing imports this file any more. It is kept, since ${reason}.`;
    return [{ file, at: startOf(file), message }];
  }
  const message = `Only tests still import ${name}. Delete both, if nothing else needs it.`;
  return [...tests].map((source) => ({ file, at: source.positionOf(0), message }));
}
