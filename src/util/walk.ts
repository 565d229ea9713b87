// The one walk over a folder's files.
import fs from 'node:fs';
import path from 'node:path';
import { realPath } from './paths';
import { statsOf } from './versions';

interface Walk {
  /** Asked about each entry. A folder that it refuses is not opened. */
  readonly wants: (file: string, isFolder: boolean) => boolean;
  /** Whether a link to a folder is opened. Otherwise it is listed like a file. */
  readonly followsLinks?: boolean;
  /** Told of a folder that cannot be opened. Without it, that error is thrown. */
  readonly onUnreadable?: (folder: string, error: Error) => void;
}

export function walkFolder(folder: string, walk: Walk, opened = new Set<string>()): string[] {
  const { wants, followsLinks, onUnreadable } = walk;
  if (followsLinks) {
    if (opened.has(realPath(folder))) return [];
    opened.add(realPath(folder));
  }
  let entries: fs.Dirent[] = [];
  try {
    entries = fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (!onUnreadable) throw error;
    onUnreadable(folder, error as Error);
  }
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name);
    const isFolder = (followsLinks && entry.isSymbolicLink() ? statsOf(file) : entry)?.isDirectory() ?? false;
    if (!wants(file, isFolder)) return [];
    return isFolder ? walkFolder(file, walk, opened) : [file];
  });
}
