// Renames the locals that would capture a global which we insert, such as a parameter called `process`.
import type * as T from '@babel/types';
import { isAnonymous } from '../../ast/editor';
import { isClass } from '../../ast/node-types';
import { closest, fieldsOf, type Place, type Types } from '../../ast/place';
import { isFunction, unwrap } from '../../ast/syntax';
import { member, property } from '../../ast/values';
import type { Binding } from '../../engine/analysis/bindings';
import { isExported } from '../../engine/analysis/scan/link';
import type { Plan } from '../../engine/plan';

const placesOf = ({ ids, references }: Binding): Place[] => [...ids, ...references.map(({ place }) => place)];

/** The function or class that takes its `.name` from this identifier. */
function namedBy({ parent, key }: Place): Place | undefined {
  const { node } = parent!;
  if (key === 'id' && (isFunction(node) || isClass(node))) return parent;
  const isAssigned =
    node.type === 'AssignmentPattern' ||
    (node.type === 'AssignmentExpression' && /^(\|\||&&|\?\?)?=$/.test(node.operator));
  const field =
    key === 'id' && node.type === 'VariableDeclarator'
      ? 'init'
      : key === 'left' && isAssigned
        ? 'right'
        : undefined;
  const value = field && (fieldsOf(node)[field] as T.Node | null);
  return value && isAnonymous(unwrap(value)) ? { node: value, parent, key: field } : undefined;
}

/** The statement of a block that a declaration is, or is exported by. */
const enclosingStatement = (place: Place): Place => (place.key === 'declaration' ? place.parent! : place);

/** What would change with the binding's name, and cannot be kept. */
function obstacleTo(binding: Binding): string | undefined {
  if (binding.isLookedUp) return 'hide it from eval or with';
  for (const id of binding.ids) {
    const owner = id.parent.node.type === 'AssignmentPattern' ? id.parent.parent!.node : id.parent.node;
    const isMemberOfNamespace = binding.escapes && binding.scope.parent && isExported(id);
    if (owner.type === 'TSParameterProperty' || owner.type === 'TSEnumMember' || isMemberOfNamespace)
      return 'rename a property';
    if (owner.type === 'TSImportEqualsDeclaration' && binding.escapes) return 'rename an export';
  }
  for (const named of placesOf(binding).flatMap((place) => namedBy(place) ?? [])) {
    if (isClass(unwrap(named.node))) return "change a class's name";
    if (
      named.node.type === 'FunctionDeclaration' &&
      (enclosingStatement(named).index === undefined || enclosingStatement(named).key !== 'body')
    )
      return "change a function's name";
  }
  return undefined;
}

/** `({}).constructor` is `Object`, which no local can hide. */
function withName(t: Types, fn: T.Expression, name: string): T.Expression {
  const define = member(t, member(t, t.objectExpression([]), 'constructor'), 'defineProperty');
  return t.callExpression(define, [
    fn,
    t.stringLiteral('name'),
    t.objectExpression([property(t, 'value', t.stringLiteral(name))]),
  ]);
}

function keepName(plan: Plan, named: Place, oldName: string): void {
  const { t } = plan;
  if (named.node.type !== 'FunctionDeclaration')
    return plan.replace(named, (fn) => withName(t, fn as T.Expression, oldName));
  // The function is hoisted, so it gets its name before the first statement of its block.
  const statement = enclosingStatement(named);
  const [first] = fieldsOf(statement.parent!.node).body as T.Node[];
  const naming = t.expressionStatement(withName(t, t.identifier(plan.nameFor(oldName)), oldName));
  plan.replace({ ...statement, node: first!, index: 0 }, (current) => [naming, ...[current].flat()]);
}

/** `export const process = …` gives `const _process = …; export { _process as process }`. */
function keepExports(plan: Plan, locals: readonly Binding[]): void {
  const { t } = plan;
  const renamed = new Set(locals.filter(({ scope }) => !scope.parent).map(({ id }) => id.node.name));
  const exported = new Set<string>();
  for (const { parent, key } of locals.flatMap(placesOf)) {
    const declaration = closest(parent, ({ node }) => t.isStatement(node));
    const statement = declaration?.parent;
    const isDeclared = key === 'id' || declaration?.node.type === 'VariableDeclaration';
    if (!isDeclared || statement?.node.type !== 'ExportNamedDeclaration' || statement.parent!.parent)
      continue;
    const { node } = statement;
    const id = (declaration!.node as { id?: T.Identifier }).id;
    const names = id ? [id.name] : Object.keys(t.getOuterBindingIdentifiers(declaration!.node));
    if (!names.some((name) => renamed.has(name)) || !plan.claim(node)) continue;
    // An overload exports nothing by itself, and merged declarations share one export.
    const fresh =
      declaration!.node.type === 'TSDeclareFunction'
        ? []
        : names.filter((name) => !exported.has(name) && exported.add(name));
    const specifiers = fresh.map((name) =>
      t.exportSpecifier(t.identifier(renamed.has(name) ? plan.nameFor(name) : name), t.identifier(name)),
    );
    plan.replace(statement, (current) => [
      ...[current].flat().map((item) => (item === node ? node.declaration! : item)),
      ...(specifiers.length > 0 ? [t.exportNamedDeclaration(null, specifiers)] : []),
    ]);
  }
}

const ALWAYS_A_MODULE = /\.([cm][jt]s|vue|svelte|astro)$/;

/** A file with no imports or exports may still be a module, so its build fails only where the config calls it a script. */
function reportSharedName(plan: Plan, locals: readonly Binding[]): void {
  const shared = plan.references.scan.isPageScript && locals.find(({ scope }) => !scope.parent);
  if (!shared || ALWAYS_A_MODULE.test(plan.source.filename ?? '')) return;
  const { node } = shared.id;
  plan.report({
    node,
    rule: 'hidden-global',
    severity: plan.source.isDeclaredScript ? 'error' : 'warn',
    message: `This hides the global "${node.name}", which inserted code needs, and renaming it hides it from other scripts of the page. Give it another name, or make the file a module with "export {}".`,
  });
}

export function renameShadowingLocals(plan: Plan): void {
  if (plan.shadowingLocals.size === 0) return;
  // Two bindings can be one variable, as a block's function and its `var` are. Both are then volatile.
  // A `const` that stops such a function from being hoisted only escapes, but must keep sharing its name too.
  const twins = new Set(
    [...plan.shadowingLocals]
      .filter(({ isVolatile, escapes }) => isVolatile || escapes)
      .map(({ id }) => id.node.name),
  );
  const locals = plan.references.scan.bindings.filter(
    (binding) => plan.shadowingLocals.has(binding) || (binding.isVolatile && twins.has(binding.id.node.name)),
  );
  for (const binding of locals) {
    const { node } = binding.id;
    const obstacle = obstacleTo(binding);
    const message = `This hides the global "${node.name}", which inserted code needs, and renaming it would ${obstacle}. Give it another name.`;
    if (obstacle) return plan.report({ node, rule: 'hidden-global', severity: 'error', message });
  }
  reportSharedName(plan, locals);
  const places = new Set(locals.flatMap(placesOf) as Place<T.Identifier>[]);
  const renames = [...new Map([...places].map((place) => [place.node, place])).values()];
  for (const place of renames) {
    const named = namedBy(place);
    if (named) keepName(plan, named, place.node.name);
  }
  keepExports(plan, locals);
  plan.prepare((editor) => {
    for (const place of renames) {
      editor.amend(place, { name: plan.nameFor(place.node.name) });
      const holder = place.parent!.node.type === 'AssignmentPattern' ? place.parent!.parent! : place.parent!;
      if (holder.node.type === 'ObjectProperty' && holder.node.shorthand)
        editor.amend(holder as Place<T.ObjectProperty>, { shorthand: false });
    }
  });
}
