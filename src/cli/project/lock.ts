// Lets one command at a time change a file, and lets it finish.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { attempt } from '../../util/attempt';
import { statsOf } from '../../util/versions';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A lock is empty only for a moment. And after a restart, another program may have its holder's id. */
const [EMPTY_MILLISECONDS, HELD_MILLISECONDS] = [2000, 60_000];

const errnoOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return errnoOf(error) === 'EPERM';
  }
}

function isAbandoned(lock: string): boolean {
  const stats = statsOf(lock);
  if (!stats) return false;
  const pid = Number(attempt(() => fs.readFileSync(lock, 'utf8')));
  const age = Date.now() - stats.mtimeMs;
  const isOver = pid > 0 ? !isRunning(pid) || age > HELD_MILLISECONDS : age > EMPTY_MILLISECONDS;
  // Its holder may have finished meanwhile, and another have taken its place.
  return isOver && statsOf(lock)?.ctimeMs === stats.ctimeMs;
}

function tryToLock(lock: string): boolean {
  if (isAbandoned(lock)) fs.rmSync(lock, { force: true });
  try {
    fs.writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (errnoOf(error) === 'EEXIST') return false;
    fs.rmSync(lock, { force: true });
    throw error;
  }
}

/** `action` must be synchronous. Node runs a signal's listener only afterwards, so Ctrl-C cannot cut it short. */
export async function withLock<V>(file: string, action: () => V): Promise<V> {
  const lock = `${file}.lock`;
  const ignore = (): void => {};
  fs.mkdirSync(path.dirname(file), { recursive: true });
  for (; ; await sleep(20)) {
    let isLocked = false;
    for (const signal of SIGNALS) process.on(signal, ignore);
    try {
      isLocked = tryToLock(lock);
      if (isLocked) return action();
    } finally {
      if (isLocked) fs.rmSync(lock, { force: true });
      for (const signal of SIGNALS) process.off(signal, ignore);
    }
  }
}
