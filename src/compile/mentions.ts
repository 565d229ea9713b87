// A cheap test on a file's text. It may say yes in vain, but never no to a file that the plugin would change.
import path from 'node:path';
import type { Selector } from '../options/selectors';
import type { Settings } from '../options/settings';

const escapeForRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** `'.'`, `'../'`, `'./index.js'`: an import of a folder that does not name it. */
const NAMELESS_IMPORT = String.raw`['"\x60]\.[./]*(index(\.\w+)?)?['"\x60]`;

/** Patterns of which one stands in every file where the selector matches. */
function patternsOf(selector: Selector): string[] {
  if (!('module' in selector)) return [escapeForRegExp(selector.name.at(-1)!)];
  const name = selector.path === '*' ? 'default' : selector.path.at(-1)!;
  if (name !== 'default') return [escapeForRegExp(name)];
  const { spelling, stems } = selector.module;
  const names = stems.map((stem) =>
    path.basename(path.basename(stem) === 'index' ? path.dirname(stem) : stem),
  );
  return [...[spelling, ...names].map(escapeForRegExp), ...(stems.length > 0 ? [NAMELESS_IMPORT] : [])];
}

const ESCAPE = /\\(?:u\{([\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|([0-7]{1,3})|\r?\n|(.))/gi;

/** `\u005f_DEV__` and `'fl\ags'` are uses too. */
const unescape = (text: string): string =>
  text.replace(ESCAPE, (_, braced?: string, unit?: string, byte?: string, octal?: string, plain?: string) => {
    const digits = braced ?? unit ?? byte ?? octal;
    return digits ? String.fromCodePoint(parseInt(digits, octal ? 8 : 16)) : (plain ?? '');
  });

export function mentionTest(settings: Settings): (text: string) => boolean {
  const conventions = (['invariant', 'warning'] as const).flatMap((name) => {
    const selectors = settings[name];
    return selectors === true ? [name] : selectors.flatMap(patternsOf);
  });
  const patterns = [
    '__DEV__',
    '__FLAGFOLD_FEATURES__',
    ...conventions,
    ...(settings.assert ? ['assert', 'devlop'] : []),
    ...[...settings.flagFunctions, ...settings.devOnly].flatMap(patternsOf),
    ...settings.defines.map((define) => escapeForRegExp(define.path.at(-1)!.replace('import.', ''))),
  ];
  const pattern = new RegExp(patterns.join('|'));
  return (text) => pattern.test(text) || (text.includes('\\') && pattern.test(unescape(text)));
}
