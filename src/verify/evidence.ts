// For each feature that is switched off: its dead branches and files, and the text that only those hold.
import fs from 'node:fs';
import { unescapeText } from '../compile/mentions';
import { TOOLS } from '../compile/standalone';
import { Modules } from '../modules';
import { shortPath } from '../options/paths';
import { Project } from '../project';
import { readSource } from '../project/files';
import { Importers } from '../project/importers';
import { findOrphans, isTest } from '../project/orphans';
import { failureOf, type Diagnostic } from '../project/reader';
import { isSource, listFiles } from '../project/sources';
import { linkedPackagesOf } from '../project/workspace';
import { groupBy } from '../tree/collections';
import type { Position } from '../tree/lines';
import { SCRIPT } from '../tree/parse';
import { deadCodeOf, switchedOffIn, textsOf } from './dead-code';
import { SourceFile } from './source-file';
import { normalise, weightOf } from './texts';

export interface Clue {
  readonly text: string;
  readonly at: Position;
}

export interface Evidence {
  readonly files: Set<string>;
  readonly branches: Position[];
  /** By their text. */
  readonly clues: Map<string, Clue>;
  /** Dead source text, as a source map would carry it. */
  readonly samples: Clue[];
}

const MOST_BYTES = 5e6;
/** Files whose text may reach a build, besides the sources. Markdown does so only as a site's content. */
const DATA =
  /\.(json\w?|ya?ml|html?|mdx|svg|txt|po|ftl|properties|graphql|gql|s?css|less)$|[/\\](src|pages|content)[/\\].*\.md$/;

async function readSources(
  project: Project,
  files: readonly string[],
  failures: Diagnostic[],
): Promise<Map<string, SourceFile>> {
  const sources = new Map<string, SourceFile>();
  await project.each(files, (file) => {
    try {
      if (isSource(file) || (DATA.test(file) && fs.statSync(file).size < MOST_BYTES))
        sources.set(file, new SourceFile(file, readSource(file)));
    } catch (error) {
      if (isSource(file)) failures.push(failureOf(file, error));
    }
  });
  return sources;
}

/** Takes out each clue that a live file holds too, as a string or as a part of one. */
function dropLiveClues(all: readonly Evidence[], live: readonly SourceFile[]): void {
  const wordsOf = (text: string): string[] => text.match(/\p{L}+/gu) ?? [];
  const texts = new Set(all.flatMap(({ clues }) => [...clues.keys()]));
  const byLongestWord = groupBy(
    [...texts].map((text) => ({ text, words: wordsOf(text) })),
    ({ words }) => words.reduce((a, b) => (b.length > a.length ? b : a), ''),
  );
  for (const source of texts.size > 0 ? live : []) {
    const plain = unescapeText(source.text.replace(/\\[nrt]/g, ' '));
    // Only a file that has all of a clue's words is parsed.
    const words = new Set(wordsOf(plain));
    const suspects = [...words]
      .flatMap((word) => byLongestWord.get(word) ?? [])
      .filter((clue) => texts.has(clue.text) && clue.words.every((word) => words.has(word)));
    if (suspects.length === 0) continue;
    let held = normalise(plain);
    try {
      held = textsOf(source.parseWhole(source.text))
        .map(({ text }) => text)
        .join('\0');
    } catch {
      // All the text of a data file counts, and so does that of a script that does not parse.
    }
    for (const { text } of suspects) if (held.includes(text)) texts.delete(text);
  }
  for (const { clues } of all) for (const text of clues.keys()) if (!texts.has(text)) clues.delete(text);
}

/** `isOutput` says which files belong to the build, in case that git would list them. */
export async function gatherEvidence(
  project: Project,
  isOutput: (file: string) => boolean,
): Promise<{ features: Map<string, Evidence>; failures: Diagnostic[] }> {
  const isInProduct = (file: string): boolean => !isOutput(file) && !isTest(project.top, file);
  const own = project.list().files.filter(isInProduct);
  for (const file of own.filter(isSource)) await project.coverageOf(file);
  const instances = [...(await project.requireInstances())];
  const features = new Map(
    instances
      .flatMap(({ settings }) => switchedOffIn(settings))
      .map((name): [string, Evidence] => [
        name,
        { files: new Set(), branches: [], clues: new Map(), samples: [] },
      ]),
  );
  const failures: Diagnostic[] = [];
  if (features.size === 0) return { features, failures };

  const linked = linkedPackagesOf(project.home).flatMap(listFiles).filter(isInProduct);
  const files = [...new Set([...own, ...linked])];
  const sources = await readSources(project, files, failures);
  const modules = new Modules(TOOLS, new Map());
  const importers = new Importers(sources, modules, files);
  const each = (names: Iterable<string>): Evidence[] =>
    [...names].flatMap((name) => features.get(name) ?? []);
  const addClue = (
    names: Iterable<string>,
    source: SourceFile,
    { text, offset }: { text: string; offset: number },
  ): void => {
    for (const { clues } of weightOf(text) ? each(names) : [])
      if (!clues.has(text)) clues.set(text, { text, at: source.positionOf(offset, text) });
  };
  /** The features whose dead code imports each file. */
  const causes = new Map<string, Set<string>>();
  const blame = (file: string, names: Iterable<string>): boolean => {
    const known = causes.get(file) ?? new Set();
    return causes.set(file, new Set([...known, ...names])).get(file)!.size > known.size;
  };

  const isOwn = new Set(own);
  await project.each([...sources.keys()].filter(isSource), async (file) => {
    const source = sources.get(file)!;
    const coverage = isOwn.has(file) ? await project.coverageOf(file) : { instances, babel: undefined };
    const using =
      coverage?.instances.filter(
        ({ settings, isMentionedIn }) => switchedOffIn(settings).length > 0 && isMentionedIn(source.original),
      ) ?? [];
    try {
      if (using.length > 0 && SCRIPT.test(file))
        source.configuredParser = await coverage!.babel?.parserFor(file);
      for (const { settings } of using) {
        const dead = deadCodeOf(source, settings, modules);
        if (dead.text !== source.original) source.text = dead.text;
        for (const text of dead.texts) addClue(text.features, source, text);
        for (const { specifier, features: names } of dead.imports)
          for (const other of importers.resolve(specifier, source)) blame(other, names);
        for (const { offset, end, features: names } of dead.branches) {
          const text = source.original.slice(offset, end);
          const at = source.positionOf(offset, text.replace(/^if \(|^\{?render\(/, ''));
          for (const { branches, samples } of each(names)) {
            branches.push(at);
            samples.push({ text: normalise(text), at });
          }
        }
      }
    } catch (error) {
      failures.push(failureOf(file, error));
    }
  });

  const listed = new Set(files);
  const graph = {
    drafts: sources,
    importers,
    isOwn: (file: string) => listed.has(file),
    root: project.top,
    links: project.list().links,
    unread: [],
  };
  const orphans = new Set(findOrphans(graph).files);
  // A dead file hands its causes on to those that it imports.
  const queue = new Set(orphans);
  for (const file of queue) {
    queue.delete(file);
    const source = sources.get(file);
    for (const specifier of (source && importers.importsOf(source, 'original')?.specifiers) ?? [])
      for (const other of importers.resolve(specifier, source!))
        if (orphans.has(other) && blame(other, causes.get(file) ?? [])) queue.add(other);
  }
  for (const file of orphans) {
    const [source, names] = [sources.get(file), causes.get(file) ?? []];
    for (const evidence of each(names)) evidence.files.add(shortPath(file));
    if (!source?.isCode) continue;
    for (const { samples } of each(names))
      samples.push({ text: normalise(source.written), at: source.positionOf(0, '') });
    try {
      for (const text of textsOf(source.parseWhole(source.original), true)) addClue(names, source, text);
    } catch (error) {
      failures.push(failureOf(file, error));
    }
  }
  dropLiveClues(
    [...features.values()],
    [...sources.values()].filter(({ file }) => !orphans.has(file)),
  );
  return { features, failures };
}
