// Set-ups in which a build could ship the wrong state of a flag without a sign of it.
import { modeWarningOf } from '../options/modes';
import type { Settings } from '../options/settings';

const NEXT_WARNING =
  'Next.js caches what Babel makes without looking at the flags file, so a switched flag can keep its old value. Take flagfold out of the Babel config, and use withFlagfold from babel-plugin-flagfold/next.';

// Babel sets a plugin up again for each caller and after each edit of its files.
const given = new Set<string>();

function warnOnce(message: string | undefined): void {
  if (message === undefined || given.has(message)) return;
  given.add(message);
  console.warn(`flagfold: ${message}`);
}

export function warnAboutSetup(settings: Settings, envName: string, callerName: string | undefined): void {
  if (callerName?.startsWith('next-babel') && settings.flagsFile) warnOnce(NEXT_WARNING);
  warnOnce(
    modeWarningOf(settings, envName === 'development' ? 'Set NODE_ENV, or the "mode" option.' : undefined),
  );
}
