// Asks git about the repository that holds a folder.
import { spawnSync } from 'node:child_process';
import { foldersUpFrom, holds } from '../../util/paths';

/** A hook sets these for its own repository. With them, git would take any folder for that repository's root. */
const OF_ONE_REPOSITORY = /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|PREFIX)$/;

export const repositoryOf = (file: string): string | undefined =>
  foldersUpFrom(file).find((folder) => holds(folder, '.git'));

/** `entries` is undefined where git is missing or fails. `messages` are in English. */
export function askGit(cwd: string, args: readonly string[]): { entries?: string[]; messages: string } {
  const env = Object.entries(process.env).filter(([name]) => !OF_ONE_REPOSITORY.test(name));
  const { status, stdout, stderr, error } = spawnSync('git', ['--no-optional-locks', ...args, '-z'], {
    cwd,
    env: { ...Object.fromEntries(env), LC_ALL: 'C' },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return {
    entries: status === 0 ? stdout.split('\0').filter(Boolean) : undefined,
    messages: error ? `git cannot be run (${error.message})` : stderr,
  };
}
