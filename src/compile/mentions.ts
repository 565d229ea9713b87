// A cheap test on a file's text. It may give false positives, but never skips a file that the plugin would change.
import path from 'node:path';
import { tokenAfter } from '../engine/print/source';
import { wordsOfTarget } from '../engine/references/follower';
import { lastName } from '../options/patterns';
import type { FlagPattern, Selector } from '../options/selectors';
import type { Settings } from '../options/settings';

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

/** Every file that uses the selector matches one of these patterns. */
function patternsOf(selector: Selector): string[] {
  if (!('module' in selector)) return [escapeForRegExp(selector.name.at(-1)!)];
  const words = wordsOfTarget(selector).map(escapeForRegExp);
  if (selector.path !== '*' && (lastName(selector.path) ?? 'default') !== 'default') return words;
  const { stems } = selector.module;
  const names = stems.map((stem) =>
    path.basename(path.basename(stem) === 'index' ? path.dirname(stem) : stem),
  );
  return [...words, ...names.map(escapeForRegExp), ...(stems.length > 0 ? [NAMELESS_IMPORT] : [])];
}

export const patternsOfTarget = ({ module, path: steps }: FlagPattern): string[] =>
  module ? patternsOf({ module, path: steps }) : [escapeForRegExp(lastName(steps)!)];

function patternsOfFlag(target: FlagPattern, features: readonly string[]): string[] {
  // A gate that takes a value matters only beside another use.
  if (target.test !== undefined) return [];
  if (target.name === undefined) return features.map(asWord);
  // A barrel may have renamed the function, and then only the feature's name gives the call away.
  const quoted = features.length > 0 ? [`${QUOTE}(${features.map(escapeForRegExp).join('|')})${QUOTE}`] : [];
  return [...patternsOfTarget(target), ...quoted];
}

export const patternsOfFlags = ({ flagTargets }: Settings, features: readonly string[]): string[] =>
  flagTargets.flatMap((target) => patternsOfFlag(target, features));

/** An escape that may be a part of a name. */
const ESCAPE_IN_NAME = /\\[^nrt\\]/;

const ESCAPE = /\\(?:u\{([\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|([0-7]{1,3})|\r?\n|(.))/gi;

/** `\u005f_DEV__` and `'fl\ags'` are uses too. */
export const unescapeText = (text: string): string =>
  text.replace(ESCAPE, (_, braced?: string, unit?: string, byte?: string, octal?: string, plain?: string) => {
    const digits = braced ?? unit ?? byte ?? octal;
    return digits ? String.fromCodePoint(parseInt(digits, octal ? 8 : 16)) : (plain ?? '');
  });

/** `'assert'`, `'node:assert'`, `'power-assert'`, `'assert/strict'`, and the other packages of assertions. */
const ASSERT_MODULE = String.raw`['"\x60:-]assert['"\x60/]|assertie|devlop`;

/** The patterns for every kind of use, but for a call of the global `assert` or of `console.assert`. */
function patternsOfSettings(settings: Settings): string[] {
  const conventions = (['invariant', 'warning'] as const).flatMap((name) => {
    const selectors = settings[name];
    return selectors === true ? [asCode(name)] : selectors.flatMap(patternsOf);
  });
  const patterns = [
    '__DEV__',
    '__FLAGFOLD_FEATURES__',
    ...conventions,
    ...(settings.assert ? [ASSERT_MODULE] : []),
    ...(settings.errorCodes?.constructors.length ? [asWord('throw')] : []),
    ...patternsOfFlags(settings, [...(settings.features?.keys() ?? [])]),
    ...[...settings.followed.words].map(asWord),
    ...settings.devOnly.flatMap(patternsOf),
    ...settings.defines.map((define) => escapeForRegExp(define.path.at(-1)!.replace('import.', ''))),
  ];
  return [...new Set(patterns)];
}

/** The whole test as one pattern, for a bundler's own filter. It passes more files than `mentionTest` does. */
export const createTextFilter = (settings: Settings): RegExp =>
  new RegExp(
    [
      ...patternsOfSettings(settings),
      ...(settings.assert ? [asCode('assert')] : []),
      ESCAPE_IN_NAME.source,
    ].join('|'),
  );

const IMPORT = /import\b([\w$\s,{}*]*)(['"])[^'"\\\n]*\2;?/y;

/** Whether one of the imports with which the file starts declares `assert`, so that no code can mean the global. */
function importsAssert(text: string): boolean {
  for (IMPORT.lastIndex = 0; ;) {
    IMPORT.lastIndex = tokenAfter(text, IMPORT.lastIndex);
    const names = IMPORT.exec(text)?.[1];
    if (names === undefined || /[\s,{]assert\s*([,}]|\sfrom\s*$)/.test(names)) return names !== undefined;
  }
}

/** A line comment with no character that could end a string, a template or a block comment around it. */
const PROSE_LINE = /[ \t]*\/\/[\w \t,.:;()-]*(?![^\r\n])/y;

function isInCode(pattern: RegExp, text: string): boolean {
  for (const { index } of text.matchAll(pattern)) {
    PROSE_LINE.lastIndex = text.lastIndexOf('\n', index) + 1;
    if (!PROSE_LINE.test(text) || PROSE_LINE.lastIndex <= index) return true;
  }
  return false;
}

type TextTest = (text: string) => boolean;

/** `isAlsoUse` is a further test. It gets the text that is searched, with or without its escapes, and the original. */
export function textTestFor(
  patterns: readonly string[],
  isAlsoUse?: (unescaped: string, text: string) => boolean,
): TextTest {
  const pattern = new RegExp(patterns.join('|'), 'g');
  return (text) => {
    if (isInCode(pattern, text) || isAlsoUse?.(text, text)) return true;
    const unescaped = ESCAPE_IN_NAME.test(text) ? unescapeText(text) : text;
    return unescaped !== text && (isInCode(pattern, unescaped) || Boolean(isAlsoUse?.(unescaped, text)));
  };
}

export function createTextTest(settings: Settings): TextTest {
  const assert = new RegExp(asCode('assert'));
  return textTestFor(
    patternsOfSettings(settings),
    (unescaped, text) =>
      settings.assert && assert.test(unescaped) && (unescaped.includes('console') || !importsAssert(text)),
  );
}

export const wordTest = (words: readonly string[]): ((text: string) => boolean) => {
  const pattern = new RegExp(words.map(asWord).join('|'));
  return (text) => words.length > 0 && pattern.test(text);
};
