// A cheap test on a file's text. It may say yes in vain, but never no to a file that the plugin would change.
import path from 'node:path';
import { keywordOf } from '../options/patterns';
import type { FlagTarget, Selector } from '../options/selectors';
import type { Settings } from '../options/settings';
import { wordsOfTarget } from '../references/follower';

export const escapeForRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

const QUOTE = String.raw`['"\x60]`;

/** `'.'`, `'../'`, `'./index.js'`: an import of a folder that does not name it. */
const NAMELESS_IMPORT = String.raw`${QUOTE}\.[./]*(index(\.\w+)?)?${QUOTE}`;

/** The text, but not as a part of a longer name. */
export const asWord = (text: string): string =>
  `${/^\w/.test(text) ? '\\b' : ''}${escapeForRegExp(text)}${/\w$/.test(text) ? '\\b' : ''}`;

/** The word where it could be code. In prose another word follows it, and in code only a keyword can. */
const asCode = (word: string): string =>
  String.raw`\b${word}\b([ \t]*([^\w \t]|$)|[ \t]+(as|from|satisfies)\b)`;

/** Patterns of which one stands in every file where the selector matches. */
function patternsOf(selector: Selector): string[] {
  if (!('module' in selector)) return [escapeForRegExp(selector.name.at(-1)!)];
  const words = wordsOfTarget(selector).map(escapeForRegExp);
  if (selector.path !== '*' && (keywordOf(selector.path) ?? 'default') !== 'default') return words;
  const { stems } = selector.module;
  const names = stems.map((stem) =>
    path.basename(path.basename(stem) === 'index' ? path.dirname(stem) : stem),
  );
  return [...words, ...names.map(escapeForRegExp), ...(stems.length > 0 ? [NAMELESS_IMPORT] : [])];
}

function patternsOfFlag(
  { module, path: steps, argument }: FlagTarget,
  features: readonly string[],
): string[] {
  if (argument === undefined) return features.map(asWord);
  // A barrel may have renamed the function, and then only the feature's name gives the call away.
  const quoted = features.length > 0 ? [`${QUOTE}(${features.map(escapeForRegExp).join('|')})${QUOTE}`] : [];
  return [
    ...(module ? patternsOf({ module, path: steps }) : [escapeForRegExp(keywordOf(steps)!)]),
    ...quoted,
  ];
}

export const patternsOfFlags = (targets: readonly FlagTarget[], features: readonly string[]): string[] =>
  targets.flatMap((target) => patternsOfFlag(target, features));

const ESCAPE = /\\(?:u\{([\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|([0-7]{1,3})|\r?\n|(.))/gi;

/** `\u005f_DEV__` and `'fl\ags'` are uses too. */
const unescape = (text: string): string =>
  text.replace(ESCAPE, (_, braced?: string, unit?: string, byte?: string, octal?: string, plain?: string) => {
    const digits = braced ?? unit ?? byte ?? octal;
    return digits ? String.fromCodePoint(parseInt(digits, octal ? 8 : 16)) : (plain ?? '');
  });

/** Matches a file that may hold a use, unless the use is spelt with escapes. */
export function mentionPattern(settings: Settings): RegExp {
  const conventions = (['invariant', 'warning'] as const).flatMap((name) => {
    const selectors = settings[name];
    return selectors === true ? [asCode(name)] : selectors.flatMap(patternsOf);
  });
  const patterns = [
    '__DEV__',
    '__FLAGFOLD_FEATURES__',
    ...conventions,
    ...(settings.assert ? [asCode('assert'), 'assertie', 'devlop'] : []),
    ...patternsOfFlags(settings.flagTargets, [...(settings.features?.keys() ?? [])]),
    ...settings.devOnly.flatMap(patternsOf),
    ...settings.defines.map((define) => escapeForRegExp(define.path.at(-1)!.replace('import.', ''))),
  ];
  return new RegExp([...new Set(patterns)].join('|'));
}

export function testFor(pattern: RegExp): (text: string) => boolean {
  return (text) => pattern.test(text) || (text.includes('\\') && pattern.test(unescape(text)));
}

export const mentionTest = (settings: Settings): ((text: string) => boolean) =>
  testFor(mentionPattern(settings));
