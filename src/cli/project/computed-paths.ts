// Which files a computed import or a glob may load. When unsure, it may.
import path from 'node:path';
import picomatch from 'picomatch';
import { escapeForRegExp } from '../../compile/mentions';
import { withSlashes } from '../../util/filenames';
import { packageFolderOf } from '../../util/paths';
import type { Computed, PathParts } from './imports';

type FileTest = (file: string) => boolean;

/** What a specifier may leave out. */
const ENDING = String.raw`(/index)?(\.\w+)*$`;
const COMPUTED_PART = '\0';

/** The whole paths that a path may mean. Unless it is relative, its first part may be an alias for any folder. */
function anchored(
  text: string,
  bases: readonly string[],
  anyFolder: string,
  escape: (text: string) => string,
): string[] {
  const [, dots, rest = ''] = /^((?:\.\.?(?:\/|$))+)(.*)/s.exec(text) ?? [];
  if (dots === undefined) return [anyFolder + text.replace(/^[^/]*\/|^/, '/')];
  return bases.map((base) => `${escape(withSlashes(path.resolve(base, dots)))}/${rest}`);
}

/** Node's `fs` and glob libraries know no alias, so `src/…` is a folder of that name. */
const unaliased = (text: string, anyFolder: string, isFromPackage = false): string =>
  isFromPackage && /^\w[\w-]*\//.test(text) ? `${anyFolder}/${text}` : text;

function regExpSources(parts: PathParts, bases: readonly string[], isFromPackage = false): string[] {
  const text = parts
    .map((part) => part ?? COMPUTED_PART)
    .join('')
    .replace(/\?.*/s, '')
    .replace(/(?<=[^./]\/)\.\//g, '');
  // After a computed part, `..` may lead anywhere.
  const known = text.replace(/^.*\0.*\/\.\.(?=\/)/s, COMPUTED_PART);
  return anchored(
    unaliased(known, COMPUTED_PART, isFromPackage),
    bases,
    COMPUTED_PART,
    (folder) => folder,
  ).map((whole) =>
    escapeForRegExp(path.posix.normalize(whole).replace(/\.[cm]?jsx?$/, '')).replaceAll(COMPUTED_PART, '.*'),
  );
}

/** Whether the path is wholly computed, as in `import(url)`. Then only a mention of a name can say what it loads. */
export const isOpaque = (parts: PathParts): boolean =>
  parts.find((part) => part !== '') === undefined &&
  !parts.some((part) => /\w/.test(part?.replace(/\.\w+$/, '') ?? ''));

export function createPathTest(computed: Computed, importer: string): FileTest {
  const bases = [
    path.dirname(importer),
    ...(computed.isFromPackage ? [packageFolderOf(importer) ?? '.'] : []),
  ];
  if ('globs' in computed) {
    const expand = (globs: readonly string[], from: number): string[] =>
      globs
        .flatMap((glob) =>
          anchored(unaliased(glob.slice(from), '*', computed.isFromPackage), bases, '**', (folder) =>
            folder.replace(/[()[\]{}*?!+@]/g, '\\$&'),
          ),
        )
        .map((glob) => path.posix.normalize(glob));
    const wanted = expand(
      computed.globs.filter((glob) => !glob.startsWith('!')),
      0,
    );
    const ignore = expand(
      computed.globs.filter((glob) => glob.startsWith('!')),
      1,
    );
    const matches = picomatch(wanted, { dot: true, ignore });
    return (file) => matches(withSlashes(file));
  }
  const parts = 'parts' in computed ? computed.parts : computed.folder;
  if (isOpaque(parts)) return () => false;
  if ('parts' in computed) {
    const pattern = new RegExp(
      `^(${regExpSources(parts, bases, computed.isFromPackage).join('|')})${ENDING}`,
    );
    return (file) => pattern.test(withSlashes(file));
  }
  const { isDeep, filter } = computed;
  const pattern = new RegExp(
    `^(?:${regExpSources([...parts, '/'], bases).join('|')})(${isDeep ? '.*' : '[^/]*'})$`,
  );
  return (file) => {
    const name = pattern.exec(withSlashes(file))?.[1];
    return (
      name !== undefined &&
      [name, name.replace(/\.\w+$/, '')].some((each) => filter?.test(`./${each}`) ?? true)
    );
  };
}
