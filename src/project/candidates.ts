// For `flagfold init`: the imports that may be how a project reads its flags, likeliest first.
import type { Node } from '@babel/types';
import { initialiserOf, type Place } from '../analysis/bindings';
import { destinationsOf } from '../analysis/destinations';
import { isRelative, lastSegment } from '../options/modules';
import { CALL, formatPattern, formatSteps, keywordOf } from '../options/patterns';
import type { Target } from '../options/types';
import { Plan } from '../plan';
import { exportPath } from '../references/matchers';
import { finderFor } from '../transforms/flags';
import { moduleFromConfig } from '../transforms/flags/advice';
import { isSpeltAsConstant } from '../transforms/flags/unmatched';
import { keyOf } from '../tree/syntax';

export interface Candidate {
  readonly target: Target;
  readonly names: ReadonlySet<string>;
  readonly files: number;
}

/** Picks the files to read, and the imports that could have to do with flags. */
export const FLAG_WORD =
  /[fF](lag|eature)|[tT]oggle|[eE]xperiment|FLAG|FEATURE|TOGGLE|EXPERIMENT|(?<![a-zA-Z])(gate|GATE)|Gate|[iI]s\w*Enabled/;
const USUAL_NAME =
  /^(is\w*Enabled|(is|has|use|get|check)\w*(Feature|Flag|Gate|Toggle)\w*|(feature|flag)(Enabled|Flag)?s?)$/i;
const NAME_OF_FEATURE = /^[\w.:/-]+$/;

interface Tally {
  readonly targets: Target[];
  readonly names: Set<string>;
  readonly tested: Set<string>;
  readonly files: Set<string>;
  readonly isUsual: boolean;
}

export class Candidates {
  private readonly tallies = new Map<string, Tally>();

  /** With `keyword`, only a function or an object of that name counts. */
  constructor(private readonly keyword: string | undefined) {}

  note(plan: Plan): void {
    const { scan } = plan.references;
    const finder = finderFor(plan);
    const isCondition = (place: Place): boolean =>
      destinationsOf(scan, place).some(({ kind }) => kind === 'tested');
    const consider = (place: Place, subject: Node, name: string | undefined, argument?: number): void => {
      const origin =
        name === undefined || !NAME_OF_FEATURE.test(name) ? undefined : finder.origins.of(subject);
      if (origin?.module === undefined) return;
      const steps = argument === undefined ? exportPath(origin).slice(0, -1) : exportPath(origin);
      const words = steps
        .filter((step) => step !== CALL)
        .map((step) => (step === 'default' ? lastSegment(origin.module!) : step));
      const fits = this.keyword
        ? [words.at(-1), keywordOf(steps)].includes(this.keyword)
        : FLAG_WORD.test(words.at(-1) ?? '');
      if (!fits) return;
      const pattern = argument === undefined ? `${formatSteps(steps)}.*` : formatPattern(steps, argument);
      const { filename, modules } = plan.source;
      const key = `${modules!.resolve(origin.module, filename!) ?? origin.module} ${pattern}`;
      const tally = this.tallies.get(key) ?? {
        targets: [],
        names: new Set(),
        tested: new Set(),
        files: new Set(),
        isUsual: USUAL_NAME.test(words.at(-1)!),
      };
      this.tallies.set(key, tally);
      tally.targets.push({ module: moduleFromConfig(plan, origin.module), name: pattern });
      tally.names.add(name!);
      tally.files.add(filename!);
      if (isCondition(place)) tally.tested.add(name!);
    };
    for (const place of scan.calls)
      place.node.arguments.forEach((node, index) =>
        consider(place, place.node.callee, finder.textOf(node, isSpeltAsConstant(node)), index),
      );
    for (const place of scan.members) if (isCondition(place)) consider(place, place.node, keyOf(place.node));
    for (const binding of scan.bindings) {
      const name = initialiserOf(binding, true)?.keys.at(-1);
      const read = name && binding.references.find((use) => use.role === 'read' && isCondition(use.place));
      if (read) consider(read.place, read.place.node, name);
    }
  }

  /** The best evidence is many different names whose result decides a branch, in many files. */
  ranked(): Candidate[] {
    const scoreOf = ({ names, tested, files, isUsual }: Tally): number =>
      (4 * tested.size + names.size / 4) * Math.sqrt(files.size) * (isUsual ? 2 : 1);
    return (
      [...this.tallies.values()]
        .sort((a, b) => scoreOf(b) - scoreOf(a))
        // A path resolves in every tool, and an alias may not.
        .map(({ targets, names, files }) => ({
          target: targets.find(({ module }) => isRelative(module)) ?? targets[0]!,
          names,
          files: files.size,
        }))
    );
  }
}
