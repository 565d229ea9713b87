import type { BlockStatement, Comment, Expression, Node, Program, Statement } from '@babel/types';
import { forgetComments, inheritComments, lostDirectives, placeComments, rescueComments } from './comments';
import { addAncestry, childKeys, fieldsOf, walk, type ChildPlace, type Place, type Types } from './place';
import { isCallee, isMember, unwrap, withWrappers } from './syntax';

const NAMING_KEYS = new Set(['init', 'right', 'value', 'declaration']);

export const isAnonymous = (node: Node): boolean =>
  node.type === 'ArrowFunctionExpression' ||
  ((node.type === 'FunctionExpression' || node.type === 'ClassExpression') && !node.id);

const isReference = (node: Node): boolean => node.type === 'Identifier' || isMember(node);

/** Whether `replacement` would mean more at `place` than its value: a `this`, a direct eval, a name, a target. */
function gainsMeaning(place: ChildPlace, replacement: Node): boolean {
  const inner = unwrap(replacement);
  const { parent, key } = withWrappers(place);
  const outer = parent.node;
  if (isCallee(place)) return isMember(inner) || (inner.type === 'Identifier' && inner.name === 'eval');
  if (outer.type === 'UnaryExpression') {
    if (outer.operator === 'delete') return isReference(inner);
    return outer.operator === 'typeof' && inner.type === 'Identifier' && !isReference(place.node);
  }
  const isOperand = outer.type === 'LogicalExpression' || outer.type === 'BinaryExpression';
  return isAnonymous(inner) && NAMING_KEYS.has(key) && !isOperand;
}

/** Keeps a replacement from gaining a `this` or a name at `place`: `(on && o.m)()` gives `(0, o.m)()`. */
function fitExpression(t: Types, place: ChildPlace, replacement: Node): Node {
  const parent = place.parent.node;
  if (parent.type === 'ObjectProperty' && place.key === 'value' && parent.shorthand) {
    parent.shorthand = false;
    if (parent.extra) parent.extra.shorthand = false;
  }
  if (!gainsMeaning(place, replacement)) return replacement;
  return t.sequenceExpression([t.numericLiteral(0), replacement as Expression]);
}

/** What takes a node's place: one node, or any number where the node is a statement or is in a list. */
export type Replacement = Node | Node[];

/** Called after the node's children were rewritten. It builds new nodes, and leaves the old one as it is. */
export type Rewrite = (place: ChildPlace) => Replacement | undefined;

/** Changes raw nodes. It notes enough to update Babel's scopes without a crawl, and to write the edits into the text. */
export class Editor {
  /** For each node whose own fields have changed, a shallow copy from before the first change. */
  readonly originals = new Map<Node, Node>();
  /** For each node that was put in, the nodes whose places it has taken in turn, the outermost last. */
  readonly predecessors = new Map<Node, Node[]>();
  /** The comments that directed a tool to a node which is gone. */
  readonly lostComments = new Set<object>();
  /** Every node with a change in it or somewhere below it. */
  readonly changed = new Set<Node>();
  /** The roots of what was put in: new nodes, and old ones that moved. */
  readonly added = new Set<Node>();
  /** Every node of what was taken out, including those that moved. */
  readonly removed = new Set<Node>();
  /** The lists in which a node's index may have changed. */
  readonly shifted = new Set<object>();
  /** Declarations of new names. */
  readonly declared = new Set<Node>();
  /** The identifiers of names that are gone for good. */
  readonly undeclared = new Set<Node>();

  /** The nodes that no rewrite may replace. */
  frozen: ReadonlySet<Node> = new Set();

  constructor(
    readonly t: Types,
    readonly program: Program,
  ) {}

  /** Rewrites the nodes at `places`, and their ancestors. */
  rewriteAt(places: Iterable<Place>, rewrite: Rewrite): void {
    const route = new Set<Node>();
    for (const place of places) addAncestry(route, place);
    this.rewrite((node) => route.has(node), rewrite);
  }

  /** Rewrites bottom-up, leaving out each node that `visits` refuses and all below it. */
  rewrite(visits: (node: Node) => boolean, rewriteNode: Rewrite): void {
    const rewrite: Rewrite = (place) => (this.frozen.has(place.node) ? undefined : rewriteNode(place));
    const visit = (place: Place): boolean => {
      let changed = false;
      for (const key of childKeys(this.t, place.node)) {
        const child = fieldsOf(place.node)[key];
        if (Array.isArray(child)) changed = visitList(place, key, child) || changed;
        else if (child && visits(child)) changed = visitSlot({ node: child, parent: place, key }) || changed;
      }
      if (changed) this.changed.add(place.node);
      return changed;
    };

    const visitSlot = (place: ChildPlace): boolean => {
      const changed = visit(place);
      const replacement = rewrite(place);
      if (!replacement) return changed;
      fieldsOf(place.parent.node)[place.key] =
        this.exchange(place, this.fitSlot(place, replacement), [])[0] ?? null;
      return true;
    };

    const visitList = (parent: Place, key: string, list: (Node | null)[]): boolean => {
      let changed = false;
      let result: (Node | null)[] | undefined;
      let pending: Comment[] | undefined;
      for (let index = 0; index < list.length; index++) {
        const node = list[index] ?? null;
        const place = node && visits(node) ? { node, parent, key } : undefined;
        changed = (place && visit(place)) || changed;
        const replacement = place && rewrite(place);
        if (!replacement) {
          result?.push(node);
          continue;
        }
        result ??= list.slice(0, index);
        const nodes = this.exchange(place, replacement, [result.at(-1), list[index + 1]]);
        if (nodes.length !== 1) this.shifted.add(list);
        if (nodes.length === 0) rescueComments(place.node, result.at(-1), (pending ??= []));
        for (const item of nodes) result.push(item);
      }
      if (!result) return changed;
      if (key === 'body') this.defuseDirective(result[0]);
      placeComments(pending ?? [], result, parent.node);
      // The list is changed in place, since Babel's paths hold on to it.
      list.length = 0;
      for (const item of result) list.push(item);
      return true;
    };

    visit({ node: this.program, parent: undefined, key: 'program' });
  }

  /** Adds a hoisted declaration, or an export. In a program it goes last, so that header comments stay first. */
  declare(container: Program | BlockStatement, statement: Statement): void {
    this.remember(container);
    if (container.type === 'Program') container.body.push(statement);
    else container.body.unshift(statement);
    this.shifted.add(container.body);
    this.declared.add(statement);
    this.added.add(statement);
  }

  /** Sets fields that hold no node, such as a name. */
  amend<N extends Node>(place: Place<N>, fields: Partial<N>): void {
    this.remember(place.node);
    addAncestry(this.changed, place);
    Object.assign(place.node, fields);
  }

  /** A copy of a node with other children, to take its place. The printer keeps the text between those that stay. */
  revise<N extends Node>(node: N, fields: Partial<N>): N {
    const revision = { ...node, ...fields };
    this.originals.set(revision, this.originalOf(node));
    return revision;
  }

  /** The node as it was before any change to its own fields. */
  originalOf<N extends Node>(node: N): N {
    return (this.originals.get(node) as N | undefined) ?? node;
  }

  /** The node, and those whose place it has taken. */
  lineageOf(node: Node): Node[] {
    return [node, ...(this.predecessors.get(node) ?? [])];
  }

  private remember(node: Node): void {
    if (this.originals.has(node)) return;
    const copy = { ...node };
    this.detachLists(copy);
    this.originals.set(node, copy);
  }

  private exchange(
    place: ChildPlace,
    replacement: Replacement,
    neighbours: (Node | null | undefined)[],
  ): Node[] {
    this.remember(place.parent.node);
    const nodes = Array.isArray(replacement) ? replacement : [fitExpression(this.t, place, replacement)];
    const lost = lostDirectives(place.node, nodes[0]);
    if (lost.length > 0) forgetComments(lost, [place.node, ...neighbours]);
    for (const comment of lost) this.lostComments.add(comment);
    walk(this.t, place.node, (node) => this.removed.add(node));
    const lineage = this.lineageOf(place.node);
    for (const node of nodes) {
      this.predecessors.set(node, [...(this.predecessors.get(node) ?? []), ...lineage]);
      this.added.add(node);
      this.detachListsOfNew(node);
      node.loc ??= place.node.loc;
    }
    if (nodes.length > 0) inheritComments(place.node, nodes[0]!, nodes.at(-1)!);
    return nodes;
  }

  /** A new node may be built on an old node's list. */
  private detachListsOfNew(root: Node): void {
    walk(this.t, root, (node) => {
      if (this.removed.has(node)) return false;
      this.detachLists(node);
      return true;
    });
  }

  /** Gives the node its own copy of each list of children, since lists are later changed in place. */
  private detachLists(node: Node): void {
    const fields = fieldsOf(node);
    for (const key of childKeys(this.t, node)) {
      const field = fields[key];
      if (Array.isArray(field)) fields[key] = [...field];
    }
  }

  /** A field for one statement takes several as a block, and none only where it is optional. */
  private fitSlot({ node, key }: Place, replacement: Replacement): Replacement {
    if (!Array.isArray(replacement)) return replacement;
    const isOptional =
      key === 'init' || (key === 'alternate' && !node.leadingComments && !node.trailingComments);
    if (replacement.length === 0 && isOptional) return [];
    const [only] = replacement;
    const standsAlone = replacement.length === 1 && !this.t.isDeclaration(only);
    return standsAlone ? replacement : [this.t.blockStatement(replacement as Statement[])];
  }

  /** A string statement that has moved to the front would be read back as a directive. */
  private defuseDirective(first: Node | null | undefined): void {
    if (first?.type !== 'ExpressionStatement' || first.expression.type !== 'StringLiteral') return;
    this.remember(first);
    this.changed.add(first);
    first.expression = this.t.unaryExpression('void', first.expression);
  }
}
