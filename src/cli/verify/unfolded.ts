// What may read a flag at run time: each use that is left, and each file that cannot be read.
import { append } from '../../util/collections';
import type { ProjectFindings } from '../project/findings';
import { Evidence } from './evidence';
import type { Remark } from './features';

/** By feature. Those under `undefined` may read any feature. */
export function findUnfolded(
  { features }: Evidence,
  { uses, failures }: ProjectFindings,
): Map<string | undefined, Remark[]> {
  const remarks = new Map<string | undefined, Remark[]>();
  for (const at of [...failures, ...features.failures])
    append(remarks, undefined, {
      at,
      message: 'This file may use the flag, and cannot be read. Fix that error.',
    });
  for (const { name, at, reason } of uses)
    if (reason !== undefined) append(remarks, name, { at, message: reason });
  return remarks;
}
