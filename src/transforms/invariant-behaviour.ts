// How the functions called `invariant` differ, as far as a rewrite must know.
import type * as T from '@babel/types';
import type { References } from '../references';
import type { Origin } from '../analysis/origins';
import { initialiserOf, lookUp, type Binding, type Place } from '../analysis/bindings';
import { closest } from '../tree/site';
import { forwardsValue, isFunction, resultOf } from '../tree/syntax';

export interface Behaviour {
  /** It throws for every falsy value. A project's own may not: React Router's lets 0 and '' pass. */
  readonly testsTruthiness: boolean;
  /** It may throw its message as it is, as es-toolkit's does, and so must never go without one. */
  readonly throwsMessage: boolean;
  /** Its error has the message that it is given, in production too. */
  readonly keepsMessage: boolean;
  /** The letters that take an argument after a `%` in its message. */
  readonly specifiers: string;
}

const CLASSIC = new Set(['invariant', 'tiny-invariant', 'fbjs/lib/invariant']);
const SPECIFIERS: Partial<Record<string, string>> = { outvariant: 'sdijo' };

/** Whether the function that a variable holds has a `throw` of its own second parameter. */
function throwsSecondParameter(binding: Binding | undefined, bindings: readonly Binding[]): boolean {
  const init = binding && initialiserOf(binding)?.init;
  const fn = binding?.kind === 'function' ? binding.id.parent!.node : init && resultOf(init);
  const param = fn && isFunction(fn) ? fn.params[1] : undefined;
  const isThrown = (place: Place): boolean =>
    closest(place, (at) => !forwardsValue(at) && !at.parent?.node.type.startsWith('TS'))!.parent!.node
      .type === 'ThrowStatement';
  const id: T.Node | undefined = param?.type === 'AssignmentPattern' ? param.left : param;
  return (
    bindings.find((other) => other.id.node === id)?.references.some(({ place }) => isThrown(place)) ?? false
  );
}

function ownThrowsMessage({ scan, surroundings }: References, origin: Origin): boolean {
  if (origin.via === 'declaration')
    return throwsSecondParameter(
      scan.bindings.find(({ id, scope }) => !scope.parent && id.node.name === origin.path[0]),
      scan.bindings,
    );
  const end = origin.module === undefined ? undefined : surroundings.follower?.routeOf(origin).end;
  if (!end) return false;
  const { value, module } = end;
  const last = 'node' in value ? module.origins.of(value.node)?.path[0] : undefined;
  const top = module.scan.bindings.find(({ scope }) => !scope.parent)?.scope;
  return throwsSecondParameter(
    'binding' in value ? value.binding : lookUp(top, last ?? ''),
    module.scan.bindings,
  );
}

const behavioursByFile = new WeakMap<References, Map<string, Behaviour>>();

export function behaviourOf(references: References, origin: Origin): Behaviour {
  const known = behavioursByFile.get(references) ?? new Map<string, Behaviour>();
  behavioursByFile.set(references, known);
  const key = [origin.module, ...origin.path].join('\0');
  if (!known.has(key)) {
    const thirdParty = CLASSIC.has(origin.module ?? '') ? origin.module : references.packageOf(origin);
    known.set(key, {
      testsTruthiness: CLASSIC.has(origin.module ?? ''),
      throwsMessage:
        thirdParty === undefined ? ownThrowsMessage(references, origin) : !CLASSIC.has(thirdParty),
      keepsMessage: ['invariant', 'fbjs/lib/invariant', 'outvariant', 'es-toolkit'].includes(
        thirdParty ?? '',
      ),
      specifiers: SPECIFIERS[thirdParty ?? ''] ?? 's',
    });
  }
  return known.get(key)!;
}
