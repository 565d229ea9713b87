import type * as T from '@babel/types';
import { needsJsxBraces } from '../../ast/node-types';
import { closest, findProgram, type Place, type Types } from '../../ast/place';
import { Plan } from '../../engine/plan';

// <CFG.Tag />  ->  <p />

type Tag = T.JSXIdentifier | T.JSXMemberExpression;

/** The value as a tag's name. On its own, a name in lower case is text and any other is a variable. */
function tagOf(t: Types, value: T.Node, isAlone: boolean): Tag | undefined {
  if (value.type === 'StringLiteral')
    return isAlone && /^[a-z][\w-]*$/.test(value.value) ? t.jsxIdentifier(value.value) : undefined;
  if (value.type === 'Identifier')
    return isAlone && /^[a-z]/.test(value.name) ? undefined : t.jsxIdentifier(value.name);
  if (value.type !== 'MemberExpression' || value.computed || value.property.type !== 'Identifier')
    return undefined;
  const object = tagOf(t, value.object, false);
  return object && t.jsxMemberExpression(object, t.jsxIdentifier(value.property.name));
}

/** A value that cannot be written as a tag goes through a variable: `(_Tag = value, <_Tag />)`. */
export function replaceTag(plan: Plan, place: Place, build: () => T.Expression): void {
  const { t } = plan;
  const tag = tagOf(t, build(), place.key === 'name');
  if (tag) return plan.replace(place, () => tag);
  const program = findProgram(place);
  const name = plan.declare(program, 'Tag', (id) =>
    t.variableDeclaration('var', [t.variableDeclarator(t.identifier(id))]),
  );
  plan.replace(place, () => t.jsxIdentifier(name));
  const holder = closest(place, ({ key }) => key === 'openingElement' || key === 'closingElement')!;
  if (holder.key === 'closingElement') return;
  const element = holder.parent!;
  plan.replace(element, (current) => {
    const value = t.sequenceExpression([
      t.assignmentExpression('=', t.identifier(name), build()),
      current as T.Expression,
    ]);
    return needsJsxBraces(element.parent!.node) ? t.jsxExpressionContainer(value) : value;
  });
}
