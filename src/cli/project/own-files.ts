// The files that a feature calls its own, by its `files` field.
import path from 'node:path';
import type { FeatureSettings } from '../../options/features';
import { compileGlob, isException, withoutExceptions } from '../../options/globs';
import type { Settings } from '../../options/settings';
import { SCRIPT, stemOf } from '../../util/filenames';
import { isInside, realPath, shortPath } from '../../util/paths';
import { printable, quote } from '../../util/quoting';
import { isPlainFile, statsOf } from '../../util/versions';
import { positionOfEntry, type FeatureEntry } from './features';
import type { Project } from './index';
import type { Diagnostic } from './reader';

/** The folder of the file that holds the features. */
const folderOfFeatures = ({ flagsFile, written }: Settings): string =>
  realPath(flagsFile ? path.dirname(flagsFile.file) : written.folderOf('features'));

/** A folder stands for all that is in it. A script's extension may be left out, as in an import. */
function filesMatching(project: Project, text: string, folder: string): string[] {
  const { base, matches } = compileGlob(text, folder, true);
  if (isPlainFile(base)) return [realPath(base)];
  const isNamed = (file: string): boolean => SCRIPT.test(file) && stemOf(file) === stemOf(base);
  const parent = statsOf(base)?.isDirectory() ? base : path.dirname(base);
  if (!statsOf(parent)?.isDirectory()) return [];
  const { files } = project.list(isInside(project.home, parent) ? project.home : parent);
  return files.filter((file) => (isInside(base, file) ? matches(file) : isNamed(file)));
}

/** The absolute paths of the feature's own files, sorted. */
export function findOwnFiles(
  project: Project,
  settings: Settings,
  { files = [] }: FeatureSettings,
): string[] {
  const folder = folderOfFeatures(settings);
  const found = files.flatMap((text) => (isException(text) ? [] : filesMatching(project, text, folder)));
  const exceptions = files.filter(isException).flatMap((text) => [text, `${text}.*`]);
  return withoutExceptions([...new Set(found)], exceptions, folder).sort();
}

/** A warning for each entry of the feature's `files` that matches no file. */
export function findUnmatchedFiles(project: Project, entry: FeatureEntry): Diagnostic[] {
  const folder = folderOfFeatures(entry.instance.settings);
  return (entry.feature.files ?? []).flatMap((text, index) => {
    if (isException(text) || filesMatching(project, text, folder).length > 0) return [];
    const message = `${quote(text)}, in the "files" of ${quote(entry.name)}, matches no file. Paths start from ${printable(shortPath(folder) || '.')}/.`;
    return {
      ...positionOfEntry(entry, ['files', index]),
      severity: 'warning',
      rule: 'unmatched-files',
      message,
    };
  });
}
