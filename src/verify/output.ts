// Reads a finished build: its scripts, its pages and its source maps.
import fs from 'node:fs';
import path from 'node:path';
import { InputError, isList, isRecord } from '../options/check';
import { shortPath } from '../options/paths';
import { quote } from '../options/quoting';
import { isPlainFile } from '../options/versions';
import { reasonOf } from '../plan/findings';
import { Project } from '../project';
import { readSource } from '../project/files';
import { failureOf, type Diagnostic } from '../project/reader';
import { walkFolder } from '../project/sources';
import { groupBy } from '../tree/collections';
import { Lines, type Position } from '../tree/lines';
import { isNamed } from '../tree/syntax';
import type { Clue } from './evidence';
import { OUR_GLOBALS, readBuiltScript } from './script';
import { normalise, piecesOf } from './texts';

const BUILT_SCRIPT = /\.([cm]?js|jsx|(js)?bundle)$/;
const PAGE = /\.x?html?$/;
const SCRIPT_TAG = /(<script\b[^>]*>)([^]*?)<\/script\s*>/gi;
const OTHER_TYPE = /\btype\s*=\s*(?!["']?(module|(text|application)\/(java|ecma)script)\b|""|'')/i;
const INLINE_MAP = /[#@] sourceMappingURL=data:[^,\s]*;base64,([\w+/=]+)/g;

export interface Output {
  /** Where each sought text stands first. */
  readonly found: ReadonlyMap<string, Position>;
  /** For each sample, the first source map that carries it. */
  readonly mapped: ReadonlyMap<Clue, string>;
  readonly problems: readonly Diagnostic[];
}

/** The files in the folders. A build's caches and its copies of dependencies are passed over. */
export function listOutput(folders: readonly string[]): string[] {
  const lists = folders.map((name) => {
    const stats = fs.statSync(name, { throwIfNoEntry: false });
    if (!stats) throw new InputError(`there is no folder ${quote(name)}. Run the build first.`);
    const all = stats.isDirectory() ? walkFolder(path.resolve(name)) : [path.resolve(name)];
    // `next dev` writes beside `next build`.
    const files = all.filter((file) => isPlainFile(file) && !/[/\\]\.next[/\\](cache|dev)[/\\]/.test(file));
    if (!files.some((file) => BUILT_SCRIPT.test(file) || PAGE.test(file)))
      throw new InputError(`there is no script in ${quote(name)}. Give the folder that the build writes.`);
    return files.filter((file) => BUILT_SCRIPT.test(file) || PAGE.test(file) || file.endsWith('.map'));
  });
  return [...new Set(lists.flat())].sort();
}

function sourcesIn(map: unknown): [name: string, content: string][] {
  if (!isRecord(map)) return [];
  const { sources, sourcesContent, sections } = map;
  if (isList(sections)) return sections.flatMap((section) => sourcesIn(isRecord(section) && section.map));
  if (!isList(sources) || !isList(sourcesContent)) return [];
  return sourcesContent.flatMap((content, index) =>
    typeof content === 'string' ? [[String(sources[index]), content]] : [],
  );
}

export async function readOutput(
  project: Project,
  files: readonly string[],
  texts: ReadonlySet<string>,
  samples: readonly Clue[],
): Promise<Output> {
  const found = new Map<string, Position>();
  const mapped = new Map<Clue, string>();
  const problems: Diagnostic[] = [];
  const reads: (Position & { name: string })[] = [];
  const sets = new Set<string>();
  const byName = groupBy(samples, ({ at }) => path.basename(at.file));

  function readMap(file: string, json: string): void {
    for (const [name, content] of sourcesIn(JSON.parse(json.replace(/^\)\]\}'.*/, '')))) {
      const own =
        byName.get(path.basename(name.replace(/\?.*/, '')).replace(/%5B/gi, '[').replace(/%5D/gi, ']')) ?? [];
      const text = own.length > 0 ? normalise(content) : '';
      for (const sample of own)
        if (!mapped.has(sample) && text.includes(sample.text)) mapped.set(sample, shortPath(file));
    }
  }

  function readFile(file: string, text: string): void {
    let lines: Lines | undefined;
    const at = (offset: number): Position => ({
      file: shortPath(file),
      ...(lines ??= new Lines(text)).positionOf(offset),
    });
    const look = (string: string, offset: number): void => {
      for (const piece of piecesOf(string))
        if (texts.has(piece) && !found.has(piece)) found.set(piece, at(offset));
    };
    const readScript = (code: string, start: number): void => {
      try {
        const script = readBuiltScript(code, (string, offset) => {
          look(string, start + offset);
          // webpack's `eval` devtools keep each module in a string.
          if (string.includes('//# sourceURL=')) readScript(string, start + offset);
        });
        for (const name of script.sets) sets.add(name);
        for (const name of OUR_GLOBALS) {
          const read = script.reads.find((each) => each.name === name);
          if (read) reads.push({ name, ...at(start + read.offset) });
        }
      } catch (error) {
        const message = `This output cannot be parsed, so it is not verified: ${reasonOf(error)}`;
        problems.push({
          ...at(start + ((error as { pos?: number }).pos ?? 0)),
          severity: 'error',
          rule: 'syntax-error',
          message,
        });
      }
    };
    if (!PAGE.test(file)) readScript(text, 0);
    else {
      for (const { 1: tag, 2: code, index } of text.matchAll(SCRIPT_TAG))
        if (!OTHER_TYPE.test(tag!)) readScript(code!, index + tag!.length);
      look(text.replace(SCRIPT_TAG, '<br>'), 0);
    }
    for (const [, data] of samples.length > 0 ? text.matchAll(INLINE_MAP) : [])
      readMap(file, Buffer.from(data!, 'base64').toString());
  }

  await project.each(files, (file) => {
    const isMap = file.endsWith('.map');
    try {
      if (!isMap) readFile(file, readSource(file));
      else if (samples.length > 0) readMap(file, readSource(file));
    } catch (error) {
      problems.push({
        ...failureOf(file, error),
        ...(error instanceof SyntaxError && { severity: 'warning' }),
      });
    }
  });
  // With `dev: "__DEV__"` the platform sets it.
  if (project.instances.some(({ settings: { dev } }) => isNamed(dev, '__DEV__'))) sets.add('__DEV__');
  for (const { name, ...at } of reads.filter((read) => !sets.has(read.name))) {
    const message = `This reads ${name}, which nothing sets, so flagfold has missed a part of the build.`;
    problems.push({ ...at, severity: 'error', rule: 'unreplaced', message });
  }
  return { found, mapped, problems };
}
