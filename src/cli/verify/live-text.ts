// What else may have put a text into the build: live code, a data file, a generated file, or a dependency.
import fs from 'node:fs';
import path from 'node:path';
import { hasType } from '../../ast/node-types';
import { walk } from '../../ast/place';
import { TOOLS } from '../../compile/standalone';
import { evaluateConstant } from '../../engine/analysis/constants';
import { scanProgram } from '../../engine/analysis/scan';
import { projectFoldersOf } from '../../options/packages';
import { attempt } from '../../util/attempt';
import { cached } from '../../util/collections';
import { realPath } from '../../util/paths';
import { isInstalled } from '../../util/specifiers';
import { isPlainFile } from '../../util/versions';
import { readSource } from '../project/files';
import { SourceFile } from '../project/source-file';
import { listWithoutGit } from '../project/sources';
import { dependenciesOf, packagesBelow } from '../project/workspace';
import { NEVER_BUILT } from './clues';
import type { DisabledFeatures } from './features';
import { createTextSearch, normaliseText } from './texts';

const BUILD_TOOL = /node_modules[/\\](@babel[/\\]|@types[/\\]|typescript$|eslint|prettier$)/;

export class LiveText {
  private readonly normalised = new Map<string, string>();
  private generated: SourceFile[] | undefined;

  constructor(
    private readonly features: DisabledFeatures,
    private readonly isInput: (file: string) => boolean,
  ) {}

  /** The project's files that a build may take text from, and some tests. */
  get sources(): SourceFile[] {
    const { index, dead } = this.features;
    return [...index.sources.values()].filter(({ file }) => !dead.has(file) && !NEVER_BUILT.test(file));
  }

  /** A file's text without that of its dead branches. */
  textOf(source: SourceFile): string {
    return this.features.liveTexts.get(source) ?? source.original;
  }

  /** Those of the texts that a live file holds. `edited` has what is live of some files. */
  holds(texts: readonly string[], edited: ReadonlyMap<SourceFile, string>): Set<string> {
    // A class name is sought in the build as `.name{`, and live code may write it in any way.
    const stemOf = (text: string): string => text.replace(/\{$/, '');
    const find = createTextSearch(texts.map(stemOf));
    const held = new Set<string>();
    const isOpen = (text: string): boolean => !held.has(stemOf(text));
    const foundIn = (source: SourceFile): Set<string> => {
      const text = edited.get(source) ?? source.original;
      return find(cached(this.normalised, text, () => normaliseText(text)));
    };
    for (const source of texts.length > 0 ? this.sources : []) {
      const found = foundIn(source);
      if (found.size > 0 && this.features.isInProduct(source.file)) for (const text of found) held.add(text);
    }
    for (const source of texts.some(isOpen) ? this.ignoredImports() : [])
      for (const text of foundIn(source)) held.add(text);
    return new Set(texts.filter((text) => !isOpen(text)));
  }

  /** Those of the texts that live code joins from constants, or that an installed dependency holds. */
  mayProduce(texts: readonly string[]): Set<string> {
    const left = new Set(texts);
    const strike = (isHeld: (text: string) => boolean): void => {
      for (const text of left) if (isHeld(text)) left.delete(text);
    };
    const mayJoin = (code: string): boolean =>
      [...left].some((text) => text.split(' ').every((word) => code.includes(word)));
    for (const source of this.sources) {
      const text = this.textOf(source);
      const program =
        mayJoin(text) && this.features.isInProduct(source.file) && source.tryToParse()?.ast.program;
      if (!program) continue;
      const scan = scanProgram(TOOLS.t, program);
      walk(TOOLS.t, program, (node) => {
        const isJoin = hasType(node, 'BinaryExpression', 'CallExpression', 'TemplateLiteral');
        const value = isJoin && evaluateConstant(scan, node)?.value;
        const isLive = (): boolean =>
          source.original.startsWith(text.slice(node.start ?? 0, node.end ?? 0), node.start ?? 0);
        if (typeof value === 'string' && isLive()) strike((each) => normaliseText(value).includes(each));
      });
    }
    const namesOf = (folder: string): string[] =>
      BUILD_TOOL.test(folder)
        ? []
        : dependenciesOf(folder, isInstalled(folder) ? ['dependencies'] : undefined);
    for (const folder of left.size > 0 ? packagesBelow(this.features.project.home, namesOf) : []) {
      if (!isInstalled(folder) || BUILD_TOOL.test(folder)) continue;
      for (const file of left.size > 0 ? listWithoutGit(folder) : []) {
        const bytes = /\.([cm]?js|json|css)$/.test(file) && isPlainFile(file) && fs.readFileSync(file);
        if (bytes) strike((text) => bytes.includes(text));
      }
    }
    return new Set(texts.filter((text) => !left.has(text)));
  }

  /** Whether a live file has the same bytes, as the same icon under another name does. */
  hasCopyOf(file: string, bytes: Buffer): boolean {
    const { project, dead } = this.features;
    const isSame = (other: string): boolean =>
      fs.statSync(other).size === bytes.length && fs.readFileSync(other).equals(bytes);
    return project
      .list()
      .files.some(
        (other) =>
          other !== file &&
          path.extname(other) === path.extname(file) &&
          this.isInput(other) &&
          !dead.has(other) &&
          isSame(other),
      );
  }

  /** Whether a file in a build's own `node_modules` is the same as an installed one. */
  isInstalledCopy(file: string, text: string): boolean {
    const name = /node_modules[/\\](?!.*node_modules).*/.exec(file)?.[0];
    const homes = name
      ? projectFoldersOf(this.features.project.home).map((folder) => path.join(folder, name))
      : [];
    return homes.some(
      (each) => isPlainFile(each) && isInstalled(realPath(each)) && readSource(each) === text,
    );
  }

  /** The files that git ignores, and that live code imports. An old build is ignored too, and must explain nothing. */
  private ignoredImports(): SourceFile[] {
    const { project, index, dead } = this.features;
    return (this.generated ??= listWithoutGit(project.home)
      .filter(
        (file) => !index.sources.has(file) && this.isInput(file) && !dead.has(file) && isPlainFile(file),
      )
      .filter((file) =>
        [...index.importersOf(file)].some(
          ({ source }) => !dead.has(source.file) && this.features.isInProduct(source.file),
        ),
      )
      .flatMap((file) => attempt(() => SourceFile.read(file)) ?? []));
  }
}
