// Answers dynamic features. It goes to browsers, built into one file with no imports.
import { normalise, readGate } from './bloom';
import { absorb, mix, START } from './hash';

/** An object is AND, and a list is OR. A member of a list with `$veto: true` must hold. */
export type Criteria = { readonly [criterion: string]: unknown } | readonly Criteria[];

/** `null`, or an object without criteria, is a dynamic feature that is on for nobody. */
export type Feature = boolean | null | { readonly criteria?: Criteria };

export type Id = string | number;

export interface FlagsConfig<Name extends string, User> {
  readonly features: Readonly<Record<Name, Feature>>;
  /** Each gets the user, and the value written beside its name. */
  readonly criteria?: Readonly<Record<string, (user: User, value: never) => unknown>>;
}

export interface Flags<Name extends string, User> {
  readonly isEnabled: (name: Name, user?: User | Id | null) => boolean;
  /** A feature that the build disabled is left out. */
  readonly featuresFor: (user?: User | Id | null) => Record<Name, boolean>;
  /** Lays new definitions over the old. It cannot reach a call that the build folded. */
  readonly update: (features: Readonly<Record<string, Feature>>) => void;
}

type Test = (user: unknown) => boolean;
type Check = (user: unknown, value: unknown) => unknown;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

const isId = (value: unknown): value is Id => typeof value === 'string' || typeof value === 'number';

const byId =
  (test: (id: string) => boolean): Test =>
  (user) => {
    const id = isId(user) ? user : (user as { id?: Id } | undefined)?.id;
    return id != null && id !== '' && test(String(id));
  };

// Only an address is compared without regard to case: `aB` and `Ab` may be the ids of two users.
const listed = (id: string): string => (id.includes('@') ? normalise(id) : id);

function fail(feature: string, reason: string): never {
  throw new Error(`flagfold: feature ${JSON.stringify(feature)} has ${reason}`);
}

function builtIn(feature: string, name: string, value: unknown): Test {
  if (name === 'percent') {
    if (!(typeof value === 'number' && value >= 0 && value <= 100))
      fail(feature, 'a percent outside 0 to 100');
    if (value === 100) return () => true;
    const seed = absorb(START, `${feature}:`);
    const limit = (value / 100) * 2 ** 32;
    return byId((id) => mix(absorb(seed, id)) < limit);
  }
  if (name !== 'users') fail(feature, `an unknown criterion ${JSON.stringify(name)}`);
  if (Array.isArray(value) && value.every(isId)) {
    const ids = new Set(value.map((id) => listed(String(id))));
    return byId((id) => ids.has(listed(id)));
  }
  return byId(
    (isId(value) && readGate(String(value))) || fail(feature, 'users that are no list of ids or gate'),
  );
}

const own =
  (check: Check, value: unknown): Test =>
  (user) => {
    try {
      return !!check(user, value);
    } catch (error) {
      // `user.plan` cannot be read when there is no user, and that means no.
      if (user == null) return false;
      throw error;
    }
  };

/** The first test that gives `decisive` settles it: true makes an OR, and false an AND. */
const combine = (tests: Test[], decisive: boolean): Test =>
  tests.length === 1
    ? tests[0]!
    : (user) => {
        for (const test of tests) if (test(user) === decisive) return decisive;
        return !decisive;
      };

export function createFlags<Name extends string, User = { readonly id?: Id }>(
  config: FlagsConfig<Name, User>,
): Flags<Name, User> {
  const checks = new Map(Object.entries(config.criteria ?? {}) as [string, Check][]);
  let tests = new Map<string, Test>();

  function compile(feature: string, criteria: unknown, depth: number): Test {
    if (depth > 32) fail(feature, 'criteria nested past 32 levels');
    if (Array.isArray(criteria)) {
      const members = criteria.map((member) => compile(feature, member, depth + 1));
      // A veto that holds satisfies the list as well, so the other members no longer matter.
      const vetoes = members.filter((_, index) => (criteria[index] as { $veto?: unknown }).$veto);
      return vetoes.length > 0 ? combine(vetoes, false) : combine(members, true);
    }
    if (!isRecord(criteria)) fail(feature, 'criteria that are no object or list');
    const names = Object.keys(criteria).filter((name) => name !== '$veto');
    return combine(
      names.map((name) => {
        const check = checks.get(name);
        return typeof check === 'function'
          ? own(check, criteria[name])
          : builtIn(feature, name, criteria[name]);
      }),
      false,
    );
  }

  function update(features: unknown): void {
    if (!isRecord(features)) throw new Error('flagfold: features must be an object');
    const next = new Map(tests);
    for (const [name, value] of Object.entries(features)) {
      const feature = value === true ? { criteria: {} } : value === false || value === null ? {} : value;
      if (!isRecord(feature) || Object.keys(feature).some((key) => key !== 'criteria')) {
        fail(name, 'another form than true, false or { criteria }');
      }
      next.set(name, compile(name, feature.criteria ?? [], 1));
    }
    tests = next;
  }

  update(config.features);
  return {
    isEnabled: (name, user) => tests.get(name)?.(user) ?? false,
    featuresFor: (user) =>
      Object.fromEntries([...tests].map(([name, test]) => [name, test(user)])) as Record<Name, boolean>,
    update,
  };
}
