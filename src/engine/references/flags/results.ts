// What becomes of a flag call's result: where the flag is read from it, and whether it is used as a boolean at all.
import type * as T from '@babel/types';
import { hasType, type NodeType } from '../../../ast/node-types';
import type { Place } from '../../../ast/place';
import { isWrapper, isWriteTarget, staticKey, unwrap } from '../../../ast/syntax';
import { CALL } from '../../../options/patterns';
import type { Scan } from '../../analysis/bindings';
import { evaluateConstant } from '../../analysis/constants';
import {
  findDestinations,
  functionAround,
  patternTarget,
  type Destination,
} from '../../analysis/destinations';
import { isInitialisedAt } from '../../analysis/timing';
import { functionNames } from './wrappers';

export interface FlagRead {
  readonly place: Place;
  /** The keys between this expression and the flag. With `['value']`, the expression is replaced by `{ value: true }`. */
  readonly steps: readonly string[];
}

/** Follows a call's result along `steps`. The call is among the reads only if nothing else of its result is used. */
export function readsOfResult(
  scan: Scan,
  call: Place,
  steps: readonly string[],
): { reads: FlagRead[]; obstacle?: 'passed-on' } {
  const reads: FlagRead[] = [];
  let isRestUsed = false;
  /** The flag reaches a variable whose reads cannot all be replaced. */
  let isStored = false;
  let isPassedOn = false;

  function visit(value: Place, path: readonly string[]): void {
    const [step, ...rest] = path;
    if (step === undefined) {
      if (isWriteTarget(value)) isPassedOn = true;
      else reads.push({ place: value, steps: [] });
      return;
    }
    for (const use of findDestinations(scan, value, ({ kind }) => kind === 'awaited')) {
      const parent = use.place.parent;
      if (use.kind === 'called' ? step === CALL : use.kind === 'member' && use.key === step)
        visit(parent, rest);
      else if (use.kind === 'member' && use.key !== undefined) isRestUsed = true;
      else if (use.kind === 'destructured' && parent.node.type !== 'AssignmentPattern')
        receive(use.pattern, path);
      else if (use.kind === 'variable') receive(use.binding.id.node, path);
      else if (use.kind !== 'discarded') isPassedOn = true;
    }
  }

  function receive(target: T.Node, path: readonly string[]): void {
    if (target.type === 'ObjectPattern' && path.length > 0) {
      for (const item of target.properties) {
        if (item.type === 'RestElement' || staticKey(item) !== path[0]) isRestUsed = true;
        else receive(patternTarget(item), path.slice(1));
      }
      return;
    }
    const binding = scan.declarations.get(target);
    const alias = binding?.reassigned ? undefined : binding;
    const plain = alias?.references.filter(
      ({ role, place }) => role === 'read' && (path.length > 0 || isInitialisedAt(alias, place)),
    );
    for (const { place } of plain ?? []) visit(place, path);
    if (alias && !alias.escapes && plain!.length === alias.references.length) return;
    if (path.length === 0) isStored = true;
    else isPassedOn = true;
  }

  visit(call, steps);
  const isReplaced = steps.length > 0 && !isRestUsed && !isPassedOn;
  return {
    reads: isReplaced ? [{ place: call, steps }, ...reads] : reads,
    obstacle: isPassedOn || (isStored && !isReplaced) ? 'passed-on' : undefined,
  };
}

const OF_ANY_VALUE = new Set(['toString', 'valueOf']);

const FITS_BOOLEAN = new Set<NodeType>([
  'TSBooleanKeyword',
  'TSAnyKeyword',
  'TSUnknownKeyword',
  'TSUndefinedKeyword',
  'TSNullKeyword',
  'BooleanTypeAnnotation',
  'BooleanLiteralTypeAnnotation',
  'AnyTypeAnnotation',
  'MixedTypeAnnotation',
  'VoidTypeAnnotation',
  'NullLiteralTypeAnnotation',
]);

function fitsBoolean(type: T.Node): boolean {
  if ('types' in type) return type.types.every(fitsBoolean);
  if (type.type === 'TSLiteralType') return type.literal.type === 'BooleanLiteral';
  if (hasType(type, 'TypeAnnotation', 'NullableTypeAnnotation', 'TSParenthesizedType'))
    return fitsBoolean((type as T.TypeAnnotation).typeAnnotation);
  return (
    FITS_BOOLEAN.has(type.type) ||
    (type.type === 'TSTypeReference' &&
      /^(const|Boolean|Promise)$/.test((type.typeName as T.Identifier).name))
  );
}

/** `useFlag('a') as Variant` */
function isCastToOther(node: T.Node): boolean {
  if (!isWrapper(node)) return false;
  const type =
    'typeAnnotation' in node && node.type !== 'TSSatisfiesExpression' ? node.typeAnnotation : undefined;
  return (!!type && !fitsBoolean(type)) || isCastToOther(node.expression);
}

/** A use that makes no sense for a boolean. `member` is the key that it reads, where it reads one. */
interface NonBooleanUse {
  readonly member?: string;
}

const NUMERIC_OPERATOR = /^([<>]=?|[-*/%]|\*\*)$/;

function asNonBoolean(scan: Scan, use: Destination): NonBooleanUse | undefined {
  const typeOf = (node: T.Node | undefined): string => typeof (node && evaluateConstant(scan, node)?.value);
  const isData = (node: T.Node): boolean =>
    /^(string|number)$/.test(typeOf(node)) || hasType(unwrap(node), 'ObjectExpression', 'ArrayExpression');
  const when = (isOther: boolean): NonBooleanUse | undefined => (isOther ? {} : undefined);
  const parent = use.place.parent.node;
  if (isCastToOther(use.place.node)) return {};
  switch (use.kind) {
    case 'member':
      return OF_ANY_VALUE.has(use.key ?? '') ? undefined : { member: use.key };
    case 'destructured': {
      if (use.pattern.type === 'ArrayPattern') return { member: '0' };
      const [first] = use.pattern.properties;
      return { member: first?.type === 'ObjectProperty' ? staticKey(first) : undefined };
    }
    case 'compared':
      return when(use.others.some(isData));
    case 'operand':
      return when(
        use.operator === '+' ? typeOf(use.other) === 'number' : NUMERIC_OPERATOR.test(use.operator),
      );
    case 'chosen':
      // `flag ?? 500` and `flag || 500` give a default. `flag || 'Coming soon'` may well be a test.
      return when(
        parent.type === 'LogicalExpression' &&
          use.place.key === 'left' &&
          (parent.operator === '??'
            ? isData(parent.right)
            : parent.operator === '||' && typeOf(parent.right) === 'number'),
      );
    default:
      return when(use.kind === 'called');
  }
}

/** The first use which shows that the code takes the value at `place` for something other than a boolean. */
export function findNonBooleanUse(scan: Scan, place: Place): NonBooleanUse | undefined {
  let found: NonBooleanUse | undefined;
  // Past `a ? flag : b`, a use may be meant for the other operand.
  const uses = findDestinations(scan, place, (step) => {
    found ??= asNonBoolean(scan, step);
    const { node } = step.place.parent;
    return (
      step.kind !== 'chosen' ||
      (node.type === 'LogicalExpression' && node.operator === '??' && step.place.key === 'left')
    );
  });
  for (const use of uses) found ??= asNonBoolean(scan, use);
  return found;
}

const HANDLER = /^(on|set|handle)[A-Z]/;

/** Whether nothing looks at a call's result. For a call that `maySet` a flag, nor does a handler or a setter that returns it. */
export function isResultIgnored(scan: Scan, call: Place, maySet: boolean, depth = 0): boolean {
  const isIgnoredAt = ({ kind, place }: Destination): boolean => {
    const fn = kind === 'returned' && depth < 4 ? functionAround(place) : undefined;
    if (!fn) return kind === 'discarded';
    const id = fn.node.type === 'FunctionDeclaration' && fn.node.id;
    const uses = findDestinations(scan, id ? { node: id, parent: fn, key: 'id' } : fn);
    return (
      [...functionNames(fn), ...uses.map((use) => (use.kind === 'prop' ? use.name : undefined))].some(
        (name) => maySet && HANDLER.test(name ?? ''),
      ) ||
      (uses.length > 0 &&
        uses.every(
          (use) => use.kind === 'called' && isResultIgnored(scan, use.place.parent, maySet, depth + 1),
        ))
    );
  };
  return findDestinations(scan, call, ({ kind }) => kind !== 'variable').every(isIgnoredAt);
}
