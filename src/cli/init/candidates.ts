// For `flagfold init`: the functions, objects and components that may be how a project reads its flags.
import type { Place } from '../../ast/place';
import { attributeName, isCall, memberOn } from '../../ast/syntax';
import type { Scan } from '../../engine/analysis/bindings';
import { findDestinations } from '../../engine/analysis/destinations';
import type { Origin } from '../../engine/analysis/origins';
import type { Plan } from '../../engine/plan';
import { rendersSomething } from '../../engine/references/flags/gates';
import { exportPath } from '../../engine/references/matchers';
import { formatPattern, formatSteps, lastName, type Path } from '../../options/patterns';
import type { FlagTarget } from '../../options/types';
import { createFlagFinder } from '../../transforms/flags';
import { specifierFrom } from '../../util/paths';
import { importPathOf, isRelative, lastSegment, PLATFORMS } from '../../util/specifiers';
import { moduleFromConfig } from '../project/uses/advice';
import { decidesBranch, findSites, type Site } from '../project/uses/sites';
import { FLAG_WORD, mayDifferFromFlag } from '../project/uses/wrappers';

const USUAL_NAME =
  /^(is\w*Enabled|(is|has|use|get|check)\w*(Feature|Flag|Gate|Toggle)\w*|(feature|flag)(Enabled|Flag)?s?)$/i;
/** A name that says nothing without its object or module, as in `features.isOn`. */
const PLAIN_NAME = /^(has|(is)?(on|active|enabled))$/i;
const NAME_OF_FEATURE = /^[\w.:/-]+$/;

/** What a ref, a signal or a collection has of its own. It names no feature. */
export const isOwnMember = (key: string): boolean => ['value', 'current', 'length', 'size'].includes(key);

/** The `on.value` that decides a branch, where a call gives the Vue ref or the signal `on`. */
const findTestedRefValue = (scan: Scan, call: Place): Place | undefined =>
  findDestinations(scan, call)
    .flatMap((use) => (use.kind === 'member' && use.key === 'value' ? (memberOn(use.place) ?? []) : []))
    .find((member) => decidesBranch(scan, member));

/** The pattern that would match the site, if it may be a read of a flag. */
function readAt(
  scan: Scan,
  { kind, name, place, slot }: Site,
  steps: Path,
  isGlobal: boolean,
): { pattern: string; isTested: boolean; hasFallback?: boolean } | undefined {
  const { node } = place;
  if (kind === 'member')
    return !isOwnMember(name!) && decidesBranch(scan, place)
      ? { pattern: `${formatSteps(steps)}.*`, isTested: true }
      : undefined;
  if (node.type === 'JSXElement') {
    if (!node.children.some(rendersSomething) || !/^(name|id)$|flag|feature|toggle|gate/i.test(String(slot)))
      return undefined;
    const hasFallback = node.openingElement.attributes.map(attributeName).includes('fallback');
    return { pattern: `<${formatSteps(steps)} ${slot}={*} children={$on} />`, isTested: true, hasFallback };
  }
  if (!isCall(node)) return undefined;
  return findTestedRefValue(scan, place)
    ? { pattern: `${formatPattern(steps, slot, true)}.value`, isTested: true }
    : { pattern: formatPattern(steps, slot, isGlobal), isTested: decidesBranch(scan, place) };
}

/** One way to read a flag, and the evidence for it. */
export class Candidate {
  /** How the config can name its module. Imports that lead to no file keep their specifiers. A global has none. */
  readonly modules = new Set<string>();
  readonly names = new Set<string>();
  /** The names whose value decides a branch. */
  readonly tested = new Set<string>();
  readonly files = new Set<string>();
  hasFallback = false;

  constructor(
    private readonly pattern: string,
    readonly isUsual: boolean,
    /** Its name or its code suggests that it gives more than the flag's own value. */
    readonly isDoubtful: boolean,
  ) {}

  get isGate(): boolean {
    return this.pattern.startsWith('<');
  }

  get targets(): FlagTarget[] {
    const name = this.hasFallback ? this.pattern.replace('/>', 'fallback={$off} />') : this.pattern;
    return this.modules.size > 0
      ? [...this.modules].map((module) => ({ module, name }))
      : [{ anywhere: name }];
  }

  /** The best evidence is many different names whose value decides a branch, in many files. */
  get score(): number {
    return (4 * this.tested.size + this.names.size / 4) * Math.sqrt(this.files.size) * (this.isUsual ? 2 : 1);
  }

  /** Whether it reads the same flags as `other`. A setter or a tracker takes those names too, but is not tested. */
  sharesFlagsWith(other: Candidate): boolean {
    const isRead = this.tested.size > 0 && !this.isDoubtful;
    return isRead && [...this.names].some((name) => other.names.has(name));
  }
}

const PLATFORM_ENDING = new RegExp(`(${PLATFORMS.join('|').replaceAll('.', '\\.')})\\.\\w+$`);

export class Candidates {
  private readonly byKey = new Map<string, Candidate>();

  /** With `keyword`, only a function or an object of that name counts. */
  constructor(
    private readonly sources: ReadonlySet<string>,
    private readonly keyword: string | undefined,
  ) {}

  note(plan: Plan): void {
    const { scan } = plan.references;
    const finder = createFlagFinder(plan);
    for (const site of findSites(plan, finder)) {
      const { kind, name, within, subject } = site;
      if (kind === 'row' || within || name === undefined || !NAME_OF_FEATURE.test(name)) continue;
      const origin = finder.origins.of(subject);
      if (!origin || (origin.module === undefined && !(origin.via === 'global' && kind === 'argument')))
        continue;
      const steps = kind === 'member' ? exportPath(origin).slice(0, -1) : exportPath(origin);
      const read = readAt(scan, site, steps, origin.via === 'global');
      const candidate = read && this.candidateFor(plan, origin, steps, read.pattern);
      if (!candidate) continue;
      candidate.names.add(name);
      candidate.files.add(plan.source.filename ?? '');
      if (read.isTested) candidate.tested.add(name);
      candidate.hasFallback ||= read.hasFallback ?? false;
    }
  }

  /** Likeliest first. Many components have a name and children, so they follow all that decides a branch. */
  ranked(): Candidate[] {
    const tierOf = ({ isGate, tested }: Candidate): number => (isGate ? 1 : tested.size > 0 ? 0 : 2);
    return [...this.byKey.values()]
      .filter(({ isGate, isDoubtful }) => !(isGate && isDoubtful))
      .sort((a, b) => tierOf(a) - tierOf(b) || b.score - a.score);
  }

  private candidateFor(
    plan: Plan,
    origin: Origin,
    steps: readonly string[],
    pattern: string,
  ): Candidate | undefined {
    const last = lastName(steps) ?? '';
    const moduleWord = lastSegment(origin.module ?? '');
    const word = last === 'default' ? moduleWord : last;
    const words = PLAIN_NAME.test(word) ? [moduleWord, ...steps].join(' ') : word;
    if (!(this.keyword ? [word, last].includes(this.keyword) : FLAG_WORD.test(words))) return undefined;
    const { identity, module } = this.moduleOf(plan, origin);
    const key = `${identity} ${pattern}`;
    const candidate =
      this.byKey.get(key) ??
      new Candidate(
        pattern,
        USUAL_NAME.test(word),
        mayDifferFromFlag(plan, origin, word, pattern.startsWith('<')),
      );
    this.byKey.set(key, candidate);
    if (module !== undefined) candidate.modules.add(module);
    return candidate;
  }

  /** `identity` is the same for all imports of one file, and `module` is what the config needs to match this import. */
  private moduleOf(plan: Plan, origin: Origin): { identity: string; module?: string } {
    if (origin.module === undefined) return { identity: '' };
    // A barrel that passes the export on under the same name is looked through.
    const file = plan.references.surroundings.follower
      ?.routeOf(origin)
      .hops.findLast(
        (hop) =>
          hop.specifier !== undefined &&
          this.sources.has(hop.file ?? '') &&
          hop.path.join() === origin.path.join(),
      )?.file;
    if (file !== undefined)
      return { identity: file, module: specifierFrom('.', file.replace(PLATFORM_ENDING, '')) };
    // Only the bundler may know this alias. If the path of just one file ends in it, that is the file.
    const module = moduleFromConfig(plan, origin.module);
    const ending = `/${importPathOf(module).replace(/^[@~#]\/?/, '')}`;
    const [only, other] = isRelative(module)
      ? []
      : [...this.sources].filter((each) => importPathOf(each).endsWith(ending));
    return { identity: (other === undefined && only) || importPathOf(module), module };
  }
}
