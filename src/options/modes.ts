// Modes are free text, so a typo in one would silently switch a feature.
import { distance } from 'fastest-levenshtein';
import { quote } from '../util/quoting';
import { OptionError, type KeyPath } from './check';
import { isSameState, stateIn, type Features } from './features';

export interface ModeSettings {
  /** Undefined where the option is left out. */
  readonly features: Features | undefined;
  readonly mode: string;
  /** Whether the option or the command gave the mode, and not the host's default. */
  readonly isModeChosen: boolean;
  /** The only modes that may be named. Undefined where any may. */
  readonly modes: readonly string[] | undefined;
}

const USUAL_MODES = ['development', 'production', 'test'];

const lettersOf = (word: string): string => [...word].sort().join('');

/** `Production`, `prodution` and `prod` are typos for `production`. `staging-eu` and `staging2` are modes of their own. */
function isTypo(mode: string, meant: string): boolean {
  const [a, b] = [mode.trim().toLowerCase(), meant.toLowerCase()];
  if (a === b) return mode !== meant;
  const familyOf = (word: string): string => word.replace(/[\W\d_].*/, '');
  if (familyOf(a) === familyOf(b)) return false;
  const isShortFor = a.length >= 3 && (b.startsWith(a) || b.startsWith(a.replace(/e$/, 'ing')));
  return isShortFor || lettersOf(a) === lettersOf(b) || distance(a, b) <= Math.floor(b.length / 4);
}

/** Each mode that the features name, the commonest first. */
function modesOf(features: Features | undefined): string[] {
  const counts = new Map<string, number>();
  for (const { modes } of features?.values() ?? [])
    for (const mode of modes.keys()) counts.set(mode, (counts.get(mode) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([mode]) => mode);
}

export function checkIsListed(
  path: KeyPath,
  mode: string,
  modes: readonly string[] | undefined,
  atKey = false,
): void {
  if (!modes || modes.includes(mode)) return;
  const meant = modes.find((other) => isTypo(mode, other));
  const remedy = meant
    ? `Did you mean ${quote(meant)}?`
    : `Add it there, or use one of ${modes.map(quote).join(', ')}.`;
  throw new OptionError(path, `the mode ${quote(mode)} is not in the "modes" option. ${remedy}`, atKey);
}

/** For each of the features' modes that looks like a typo, the mode that it may stand for. */
export function typosIn({ features, modes, mode: own, isModeChosen }: ModeSettings): Map<string, string> {
  const used = modes ? [] : modesOf(features);
  const known = [...USUAL_MODES, ...(isModeChosen ? [own] : [])];
  return new Map(
    used.flatMap((mode, index) => {
      const meant = known.includes(mode)
        ? undefined
        : [...known, ...used.slice(0, index)].find(
            (other) => isTypo(mode, other) || (!known.includes(other) && isTypo(other, mode)),
          );
      return meant === undefined ? [] : [[mode, meant] as const];
    }),
  );
}

/**
 * What a build should say about its mode, if anything. It throws if the `modes` option lacks that mode.
 * A tool that has no mode of its own passes `remedy`, which tells the user how to set one.
 */
export function findModeWarning(settings: ModeSettings, remedy: string | undefined): string | undefined {
  const { features, mode, modes, isModeChosen } = settings;
  checkIsListed([], mode, modes);
  const used = modesOf(features);
  const isGuessed = remedy !== undefined && !(isModeChosen || process.env.BABEL_ENV || process.env.NODE_ENV);
  const name = isGuessed
    ? [...(features ?? [])].find(
        ([, feature]) => !isSameState(stateIn(feature, mode), stateIn(feature, 'production')),
      )?.[0]
    : undefined;
  if (name !== undefined)
    return `Nothing sets a mode, so the feature ${quote(name)} has its state for "development". ${remedy}`;
  const isNear = (other: string): boolean =>
    USUAL_MODES.includes(mode) ? isTypo(other, mode) : isTypo(mode, other);
  const near = modes ? undefined : used.find(isNear);
  return (
    near &&
    `The mode is ${quote(mode)}, so the states for ${quote(near)} do not apply. Correct the name, or list both in the "modes" option.`
  );
}
