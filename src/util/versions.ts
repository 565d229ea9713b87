// Tells cheaply whether a file or a folder has changed.
import fs from 'node:fs';
import { attempt } from './attempt';

/** Timestamps are coarse, so those of a file that was saved a moment ago prove nothing. */
const isFresh = ({ ctimeMs }: fs.Stats): boolean => Date.now() - ctimeMs < 2000;

const stampOf = ({ ino, size, mtimeMs, ctimeMs }: fs.Stats): string => `${ino} ${size} ${mtimeMs} ${ctimeMs}`;

export const statsOf = (file: string): fs.Stats | undefined =>
  attempt(() => fs.statSync(file, { throwIfNoEntry: false }));

/** After a folder's path, this stands for the names in that folder. */
export const LISTING = '\0names';

export const namesIn = (folder: string): string[] => attempt(() => fs.readdirSync(folder)) ?? [];

/** Differs after every edit of the file. */
export function versionOf(file: string): string {
  if (file.endsWith(LISTING)) {
    const folder = file.slice(0, -LISTING.length);
    return `folder ${listingVersionOf(folder) ?? namesIn(folder).join('/')}`;
  }
  const stats = statsOf(file);
  if (!stats?.isFile()) return stats ? `folder ${stats.ino}` : MISSING;
  if (stats.size >= 1e7 || !isFresh(stats)) return `file ${stampOf(stats)}`;
  return attempt(() => `content ${fs.readFileSync(file, 'latin1')}`) ?? MISSING;
}

/** Differs whenever the folder gains or loses an entry. Undefined where that cannot be told. */
function listingVersionOf(folder: string): string | undefined {
  const stats = statsOf(folder);
  return stats && !isFresh(stats) ? stampOf(stats) : undefined;
}

export const MISSING = 'missing';

export const isVersionOfFile = (version: string): boolean =>
  version !== MISSING && !version.startsWith('folder');

/** A FIFO or a socket is no file to read, and a link may lead nowhere. */
export const isPlainFile = (file: string): boolean => statsOf(file)?.isFile() ?? false;
