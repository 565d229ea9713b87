import type { Range } from '../../../engine/print/source';
import { InputError } from '../../../options/check';
import { printable } from '../../../util/quoting';
import { findIn, loadCompiler, syntaxError, type Markup, type Parts } from './parts';

interface VueNode {
  readonly loc: Record<'start' | 'end', { readonly offset: number }>;
  readonly type: number;
  readonly name?: string;
  readonly tag?: string;
  readonly content?: unknown;
  readonly exp?: VueNode;
  readonly value?: VueNode;
  readonly props?: readonly VueNode[];
  readonly children?: readonly VueNode[];
}

interface VueCompiler {
  parse(code: string): {
    errors: (Error & Partial<VueNode>)[];
    descriptor: Record<'script' | 'scriptSetup', VueNode | null> & { template: { ast?: VueNode } | null };
  };
}

const [ELEMENT, TEXT, EXPRESSION] = [1, 2, 4];

const vueRange = ({ loc }: VueNode): Range => ({ start: loc.start.offset, end: loc.end.offset });

const expressionsAt = (root: unknown): Range[] =>
  findIn(root, (node) => {
    const list =
      node.name === 'for' ? (node.forParseResult as { source: VueNode } | undefined)?.source : undefined;
    if (list) return vueRange(list);
    return node.type === EXPRESSION && !node.isStatic ? vueRange(node as unknown as VueNode) : undefined;
  });

const directiveOf = (node: VueNode | undefined, name: RegExp): VueNode | undefined =>
  node?.props?.find((prop) => 'exp' in prop && name.test(prop.name!));

function contentOf(node: VueNode): Markup[] {
  if (node.type === TEXT) return [{ text: String(node.content), range: vueRange(node) }];
  if (node.type !== ELEMENT)
    return node.value ? contentOf(node.value) : expressionsAt(node).map((code) => ({ code }));
  const props = node.props!.filter((prop) => prop !== directiveOf(node, /^(else-)?if$/));
  const { start } = vueRange(node);
  return [
    { tag: node.tag!, range: { start, end: start + 2 } },
    ...props.flatMap(contentOf),
    ...markupOf(node.children!),
  ];
}

/** From last to first, so that each `v-if` finds the branches that follow it. */
function markupOf(nodes: readonly VueNode[]): Markup[] {
  const result: Markup[] = [];
  let no: Markup[] = [];
  for (const node of nodes.toReversed()) {
    const branch = directiveOf(node, /^(if|else-if|else)$/);
    const own = branch?.exp ? [{ test: vueRange(branch.exp), yes: contentOf(node), no }] : contentOf(node);
    if (branch) no = branch.name === 'if' ? [] : own;
    if (!branch || branch.name === 'if') result.unshift(...own);
  }
  return result;
}

export function partsOfVue(file: string, code: string): Parts {
  const { version } = loadCompiler(file, 'vue/package.json', 'vue/compiler-sfc') as { version: string };
  if (parseInt(version) < 3)
    throw new InputError(
      `The command reads components with Vue 3 or later, and this project has Vue ${printable(version)}. Leave the .vue files out with "exclude".`,
    );
  const { descriptor, errors } = (loadCompiler(file, 'vue/compiler-sfc') as VueCompiler).parse(code);
  if (errors[0]) throw syntaxError(errors[0].message, code, errors[0].loc?.start.offset);
  const root = descriptor.template?.ast;
  return {
    scripts: [descriptor.script, descriptor.scriptSetup].flatMap((block) => (block ? vueRange(block) : [])),
    expressions: expressionsAt(root),
    foldsMarkup: descriptor.scriptSetup !== null,
    markup: () => markupOf(root?.children ?? []),
  };
}
