// One walk over raw nodes that finds every scope, declaration, reference and call.
import type * as T from '@babel/types';
import type { Types } from '../../tree/place';
import type { Scan } from '../bindings';
import { DECLARATION_VISITORS } from './declarations';
import { EXPRESSION_VISITORS } from './expressions';
import { nest, Scanner, type Visitor } from './scanner';
import { erasedSyntaxOf, visitType } from './type-syntax';

/** A process may hold Babel 7 and Babel 8, whose nodes differ. */
const visitorsByBabel = new WeakMap<object, Map<string, Visitor>>();

function visitorsFor(t: Types): Map<string, Visitor> {
  if (!visitorsByBabel.has(t.VISITOR_KEYS)) {
    const ofTypes = Object.fromEntries(erasedSyntaxOf(t).map((type) => [type, visitType]));
    const all = { ...ofTypes, ...EXPRESSION_VISITORS, ...DECLARATION_VISITORS } as Record<string, Visitor>;
    visitorsByBabel.set(t.VISITOR_KEYS, new Map(Object.entries(all)));
  }
  return visitorsByBabel.get(t.VISITOR_KEYS)!;
}

export function scanProgram(t: Types, program: T.Program): Scan {
  const scanner = new Scanner(t, program, visitorsFor(t));
  const scope = nest(undefined, 'body');
  scanner.visitField(
    { node: program, parent: undefined, key: 'program', index: undefined, scope },
    'body',
    scope,
  );
  return scanner.linker.finish();
}
