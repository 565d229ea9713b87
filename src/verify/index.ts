// Looks in a finished build for the text that only the switched-off features' code holds.
import path from 'node:path';
import { InputError } from '../options/check';
import { isInside } from '../options/paths';
import { quote } from '../options/quoting';
import { formatPosition } from '../options/text-file';
import { Project } from '../project';
import type { Diagnostic } from '../project/reader';
import { groupBy } from '../tree/collections';
import { byPosition, type Position } from '../tree/lines';
import { heldByDependencies } from './dependencies';
import { gatherEvidence, type Clue, type Evidence } from './evidence';
import { listOutput, readOutput } from './output';
import { weightOf } from './texts';

export interface Verdict {
  readonly name: string;
  readonly result: 'absent' | 'shipped' | 'unverified';
  /** What the feature switches off. */
  readonly files: readonly string[];
  readonly branches: readonly Position[];
}

/** This many texts together are no accident, even if each alone could be. */
const SEVERAL = 3;

/** Sentences, where the feature has any. Otherwise its phrases, if there are several. */
function cluesOf({ clues }: Evidence): { sought: Clue[]; needed: number } {
  const sentences = [...clues.values()].filter(({ text }) => weightOf(text) === 'sentence');
  if (sentences.length > 0 || clues.size < SEVERAL) return { sought: sentences, needed: 1 };
  return { sought: [...clues.values()], needed: Math.max(SEVERAL, Math.ceil(clues.size / 2)) };
}

const excerptOf = (text: string): string => quote(text.length > 60 ? `${text.slice(0, 57)}...` : text);

export async function verifyBuild(
  project: Project,
  folders: readonly string[],
): Promise<{ problems: Diagnostic[]; files: number; features: Verdict[] }> {
  const files = listOutput(folders);
  const roots = folders.map((folder) => path.resolve(folder));
  if (roots.some((root) => isInside(root, project.home)))
    throw new InputError('this folder holds the sources too. Give the folder that the build writes.');
  const { features, failures } = await gatherEvidence(project, (file) =>
    roots.some((root) => isInside(root, file)),
  );
  const all = [...features].map(([name, evidence]) => ({
    name,
    evidence,
    ...cluesOf(evidence),
    samples: [...evidence.samples.filter(({ text }) => text.length >= 20), ...evidence.clues.values()],
  }));
  const texts = new Set(all.flatMap(({ sought }) => sought.map(({ text }) => text)));
  const {
    found,
    mapped,
    problems: ofOutput,
  } = await readOutput(
    project,
    files,
    texts,
    all.flatMap(({ samples }) => samples),
  );

  const hitsOf = (sought: readonly Clue[]): Clue[] => sought.filter(({ text }) => found.has(text));
  // Searching the dependencies is slow, so it is done only where a verdict rests on little.
  const doubtful = all
    .map(({ sought }) => hitsOf(sought))
    .filter(({ length }) => length < SEVERAL)
    .flat();
  const shared = heldByDependencies(project.home, [...new Set(doubtful.map(({ text }) => text))]);
  const problems = [...failures, ...ofOutput];
  const verdicts = all.map(({ name, evidence, sought, needed, samples }): Verdict => {
    const own = sought.filter(({ text }) => !shared.has(text));
    const hits = hitsOf(own);
    const isShipped = hits.length >= needed;
    for (const [first, ...others] of isShipped
      ? groupBy(hits, ({ text }) => found.get(text)!.file).values()
      : []) {
      const more = others.length > 0 ? `, and ${others.length} more of its texts` : '';
      const message = `The build holds the feature ${quote(name)}, which is switched off: ${excerptOf(first!.text)} from ${formatPosition(first!.at)}${more}.`;
      problems.push({ ...found.get(first!.text)!, severity: 'error', rule: 'shipped', message });
    }
    const sample = samples.find((each) => mapped.has(each));
    if (sample) {
      const message = `This source map carries the source of ${quote(name)}, from ${formatPosition(sample.at)}. Do not deploy the map, or build it without the sources' content.`;
      problems.push({
        file: mapped.get(sample)!,
        line: 1,
        column: 1,
        severity: 'warning',
        rule: 'in-source-map',
        message,
      });
    }
    const result = isShipped ? 'shipped' : own.length > 0 ? 'absent' : 'unverified';
    return { name, result, files: [...evidence.files].sort(), branches: evidence.branches };
  });
  return { problems: problems.sort(byPosition), files: files.length, features: verdicts };
}
