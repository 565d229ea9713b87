// Flags.cart.enabled  ->  true
import type { Node } from '@babel/types';
import type { Define } from '../options/define';
import { buildTemplate, type Template } from '../options/template';
import type { Place } from '../analysis/bindings';
import { isWriteTarget, keyOf, memberOn, wrapped } from '../tree/syntax';
import type { Plan } from '../compile/plan';

const UNDEFINED: Template = { kind: 'literal', value: undefined };

const startsWith = (path: readonly string[], prefix: readonly string[]): boolean =>
  prefix.every((key, index) => key === path[index]);

export function inlineDefines(plan: Plan): void {
  const { references, settings } = plan;
  for (const root of new Set(settings.defines.map(({ path }) => path[0]!))) {
    const defines = settings.defines.filter(({ path }) => path[0] === root);
    for (const place of references.reads(root)) inline(plan, place, [root], defines);
    // `const { PORT } = process.env`. An alias of a value that is itself inlined needs nothing more.
    for (const { place, origin, sourcePath } of references.aliasReads(root)) {
      if (!defines.some(({ path }) => startsWith(sourcePath, path)))
        inline(plan, place, origin.path, defines);
    }
  }
}

/** `start` reads `startPath`. Replaces as much of the member chain on it as a define covers. */
function inline(plan: Plan, start: Place, startPath: readonly string[], defines: readonly Define[]): void {
  const chain = [start];
  const path = [...startPath];
  for (let member = memberOn(start); member; member = memberOn<Place>(member)) {
    const key = keyOf(member.node);
    if (key !== undefined && chain.length === path.length - startPath.length + 1) path.push(key);
    chain.push(member);
  }
  const define = defines.find((candidate) => startsWith(path, candidate.path));
  if (!define) return;

  let { value } = define;
  let depth = define.path.length;
  for (let part; depth < path.length && (part = partOf(value, path[depth]!)); depth++) value = part;
  const place = chain[depth - startPath.length];
  // A write into an inlined literal would be lost.
  const isWritten = isWriteTarget(value.kind === 'expression' && place ? place : chain.at(-1)!);
  if (!place || isWritten || !plan.claim(start.node)) return;

  const needed = narrow(value, wrapped(place).parent!.node);
  for (const expression of expressionsIn(needed)) plan.protect(place, expression.node);
  for (const name of define.flags) plan.findings.push({ kind: 'feature', node: place.node, name });
  plan.replace(place, () => plan.decide(buildTemplate(plan.t, needed)));
}

/** Nothing for an inherited member, such as `includes`: that needs the whole value. */
function partOf(value: Template, key: string): Template | undefined {
  if (value.kind === 'list')
    return /^(0|[1-9]\d*)$/.test(key) ? (value.items[Number(key)] ?? UNDEFINED) : undefined;
  if (value.kind !== 'object') return undefined;
  return value.fields.get(key) ?? (key in Object.prototype ? undefined : UNDEFINED);
}

/** `const { cart } = Flags` reads only `cart`. */
function narrow(value: Template, parent: Node): Template {
  if (value.kind !== 'object' || parent.type !== 'VariableDeclarator' || parent.id.type !== 'ObjectPattern')
    return value;
  const keys = parent.id.properties.map((item) => (item.type === 'ObjectProperty' ? keyOf(item) : undefined));
  if (keys.includes(undefined)) return value;
  return { kind: 'object', fields: new Map([...value.fields].filter(([key]) => keys.includes(key))) };
}

function expressionsIn(value: Template): Extract<Template, { kind: 'expression' }>[] {
  if (value.kind === 'literal') return [];
  if (value.kind === 'expression') return [value];
  return (value.kind === 'list' ? value.items : [...value.fields.values()]).flatMap(expressionsIn);
}
