// Renames the locals that would capture a name which we insert. Babel's `scope.rename` misses some of their uses.
import type * as T from '@babel/types';
import type { Binding, Scan } from '../analysis/bindings';
import type { Types } from '../tree/site';

/** TypeScript makes a property of these names too: a parameter property, an enum's member, a namespace's export. */
export const namesAProperty = ({ ids, scope, escapes }: Binding): boolean =>
  ids.some(({ parent }) => {
    const owner = parent!.node.type === 'AssignmentPattern' ? parent!.parent! : parent!;
    if (owner.node.type === 'TSParameterProperty' || owner.node.type === 'TSEnumMember') return true;
    const declaration = owner.node.type === 'VariableDeclarator' ? owner.parent! : owner;
    return escapes && !!scope.parent && declaration.parent?.node.type === 'ExportNamedDeclaration';
  });

export function renameCaptors(
  t: Types,
  scan: Scan,
  captors: ReadonlySet<Binding>,
  uniqueName: (hint: string) => string,
): void {
  const oldNames = new Set([...captors].map(({ id }) => id.node.name));
  const newNames = new Map([...oldNames].map((name) => [name, uniqueName(name)]));
  splitExports(t, scan.program, newNames);
  // Two bindings can be one variable, as a block's function and its `var` are. Those are marked as escaping.
  const places = scan.bindings
    .filter((binding) => captors.has(binding) || (binding.escapes && !namesAProperty(binding)))
    .flatMap(({ ids, references }) => [...ids, ...references.map(({ place }) => place)]);
  for (const { node, parent } of places) {
    if (node.type === 'MetaProperty' || !newNames.has(node.name)) continue;
    node.name = newNames.get(node.name)!;
    const holder = parent!.node.type === 'AssignmentPattern' ? parent!.parent!.node : parent!.node;
    if (holder.type === 'ObjectProperty') holder.shorthand = false;
  }
}

/** `export const process = …` keeps its public name. */
function splitExports(t: Types, { body }: T.Program, newNames: ReadonlyMap<string, string>): void {
  for (const [index, statement] of [...body.entries()]) {
    const declaration = statement.type === 'ExportNamedDeclaration' && statement.declaration;
    const names = declaration ? Object.keys(t.getOuterBindingIdentifiers(declaration)) : [];
    if (!declaration || !names.some((name) => newNames.has(name))) continue;
    body[index] = t.inheritsComments(declaration, statement);
    const specifiers = names.map((name) =>
      t.exportSpecifier(t.identifier(newNames.get(name) ?? name), t.identifier(name)),
    );
    body.push(t.exportNamedDeclaration(null, specifiers));
  }
}
