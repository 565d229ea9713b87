import { readGate } from '../runtime/bloom';
import type { FullShape } from '../ast/shapes';
import { checkBoolean, checkList, isList, isRecord, OptionError, refuse, type KeyPath } from './check';
import { readValue } from './values';

export const MAX_CRITERIA_DEPTH = 32;

function checkDepth(path: KeyPath, value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_CRITERIA_DEPTH)
    throw new OptionError(path, `criteria are nested past ${MAX_CRITERIA_DEPTH} levels.`);
  for (const item of Object.values(value)) checkDepth(path, item, depth + 1);
}

function checkUsers(path: KeyPath, users: unknown): void {
  if (typeof users !== 'string') {
    checkList(
      path,
      users,
      (at, id) => typeof id === 'string' || typeof id === 'number' || refuse(at, 'an id', id),
    );
  } else if (!readGate(users)) {
    throw new OptionError(path, 'expected a list of ids, or a whole gate from "flagfold gate encode".');
  }
}

function readPercent(path: KeyPath, value: unknown): number {
  const percent =
    typeof value === 'string' && /^\s*\d+(\.\d+)?\s*%?\s*$/.test(value) ? parseFloat(value) : value;
  return typeof percent === 'number' && percent >= 0 && percent <= 100
    ? percent
    : refuse(path, 'a number from 0 to 100', value);
}

/** The criteria in the form that the runtime takes. */
function readShape(path: KeyPath, criteria: unknown): unknown {
  if (isList(criteria)) return checkList(path, criteria, readShape);
  if (!isRecord(criteria)) refuse(path, 'an object of criteria, or a list of them', criteria);
  const { $veto, percent, users } = criteria;
  if ($veto !== undefined) checkBoolean([...path, '$veto'], $veto);
  if (users !== undefined) checkUsers([...path, 'users'], users);
  return percent === undefined
    ? criteria
    : { ...criteria, percent: readPercent([...path, 'percent'], percent) };
}

/** A project's own criteria are known only to the runtime, which checks their names. */
export function readCriteria(path: KeyPath, value: unknown): FullShape {
  checkDepth(path, value, 1);
  return readValue(path, readShape(path, value));
}
