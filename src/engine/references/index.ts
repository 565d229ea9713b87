// "Where does this file use that export or global?"
import type { Node, Program } from '@babel/types';
import type { Place, Types } from '../../ast/place';
import type { Fact } from '../../ast/shapes';
import {
  isCall,
  isFunction,
  isMember,
  resultExpression,
  staticKey,
  unwrap,
  type Call,
} from '../../ast/syntax';
import type { Selector } from '../../options/selectors';
import { cached } from '../../util/collections';
import { isPackageName } from '../../util/specifiers';
import { findDefinition, findRead, type Binding, type Scan } from '../analysis/bindings';
import { isPure, type Purity } from '../analysis/effects';
import { findMutations, overlaps, type Mutation } from '../analysis/mutations';
import { Origins, type Origin } from '../analysis/origins';
import { scanProgram } from '../analysis/scan';
import { isTemplateGlobal } from '../analysis/vue';
import { showsWord, wordsOfTarget, type Follower } from './follower';
import { matchesSelector, type Matcher } from './matchers';
import { CURRIED_WRAPPERS, isPropType, isStyled, MOBX_OBSERVER, PURE_FUNCTIONS } from './pure-functions';

/** How edits are made. A build changes nothing that a program could observe, and `retire` edits as a person would. */
export interface Policy {
  /** Whether every gate is unwrapped, and not only those whose element nothing can observe. */
  readonly unwrapsGates: boolean;
  /** Whether all reads of a feature's object share one copy of it. */
  readonly keepsIdentity: boolean;
  /** Further names under which modules pass a flag or its function on. */
  readonly aliases: readonly string[];
  /** Whether a variable, an import or a call with this value stands for it everywhere, or only in `===` and `switch`. */
  readonly inlinesValue: (fact: Fact) => boolean;
  /** Further expressions that are taken to run no code. */
  readonly isAssumedPure: (node: Node, references: References) => boolean;
  /** Whether a declaration must stay though no code uses it. */
  readonly keepsDeclaration: (binding: Binding) => boolean;
  /** Told of each edit that a person should look at. */
  readonly review: (node: Node, message: string) => void;
}

export const BUILD_POLICY: Policy = {
  unwrapsGates: false,
  keepsIdentity: true,
  aliases: [],
  inlinesValue: () => true,
  isAssumedPure: () => false,
  keepsDeclaration: () => false,
  review: () => {},
};

export interface Use<N extends Node = Node> {
  readonly place: Place<N>;
  readonly origin: Origin;
}

/** What is known beyond the file's own AST. */
export interface Surroundings {
  readonly filename?: string;
  readonly follower?: Follower;
  /** The functions that `prune.pure` lists. */
  readonly pure?: readonly Selector[];
  /** The members and calls that are known to do nothing beyond evaluating their parts. */
  readonly inert: Set<Node>;
  readonly policy: Policy;
}

/** Whether evaluating the callee has no side effect: `(0, m.f)` is plain, and `(log(), m.f)` is not. */
function isPlainCallee(callee: Node): boolean {
  const node = unwrap(callee);
  if (isMember(node)) return isPlainCallee(node.object);
  if (node.type !== 'SequenceExpression')
    return node.type !== 'AwaitExpression' && node.type !== 'YieldExpression';
  return node.expressions.every((item, index, all) =>
    index < all.length - 1 ? item.type === 'NumericLiteral' : isPlainCallee(item),
  );
}

export class References implements Purity {
  readonly scan: Scan;
  readonly origins: Origins;
  private knownCalls: Use<Call>[] | undefined;
  private readonly importMutations = new Map<string | undefined, Mutation[]>();
  private moduleWrites: Origin[] | undefined;

  constructor(
    t: Types,
    program: Program,
    readonly surroundings: Surroundings = { inert: new Set(), policy: BUILD_POLICY },
  ) {
    this.scan = scanProgram(t, program);
    this.origins = new Origins(this.scan);
  }

  get policy(): Policy {
    return this.surroundings.policy;
  }

  /** The calls of every function that `matches` accepts. */
  calls(matches: Matcher): Use<Call>[] {
    this.knownCalls ??= this.resolve(this.scan.calls, (call) => call.callee);
    return this.knownCalls.filter(
      ({ place, origin }) =>
        matches(origin) && isPlainCallee(place.node.callee) && !this.isOverwritten(origin),
    );
  }

  /** Accepts what the selectors name, also where it is imported through other files. */
  matcherFor(selectors: readonly Selector[]): Matcher {
    const { filename, follower } = this.surroundings;
    const targets = selectors.flatMap((target) =>
      'module' in target ? { target, words: wordsOfTarget(target) } : [],
    );
    return (origin) =>
      selectors.some((selector) => matchesSelector(origin, selector, filename)) ||
      (origin.module !== undefined &&
        targets.some(({ target, words }) => showsWord(origin, words) && follower?.match(origin, target)));
  }

  /** The specifier of the third-party package that an import comes from. */
  packageOf(origin: Origin): string | undefined {
    if (origin.module === undefined) return undefined;
    const { follower } = this.surroundings;
    return follower ? follower.packageOf(origin) : isPackageName(origin.module) ? origin.module : undefined;
  }

  /** The places that read a global by its own name, as a value or as a JSX tag. */
  reads(name: string): Place[] {
    const own = (this.scan.globals.get(name) ?? [])
      .filter(({ role, place }) => role === 'read' || place.node.type === 'JSXIdentifier')
      .map(({ place }): Place => place);
    if (!/^__\w+__$/.test(name)) return own;
    return [
      ...own,
      ...this.scan.members.filter(
        (place) => staticKey(place.node) === name && isTemplateGlobal(this.scan, place),
      ),
    ];
  }

  bindingDeclaredBy(id: Node): Binding | undefined {
    return this.scan.declarations.get(id);
  }

  isImport(node: Node, depth: number): boolean {
    const origin = this.origins.of(node);
    if (origin?.module === undefined || (origin.path.length > depth && !isPropType(origin))) return false;
    let root = node;
    while (isMember(root)) root = root.object;
    return root.type === 'Identifier' && isPure(this, root);
  }

  isPureFunction(callee: Node): boolean {
    const call = unwrap(callee);
    if (call.type === 'CallExpression' && this.isOneOf(call.callee, CURRIED_WRAPPERS))
      return call.arguments.every((item) => isPure(this, item));
    const origin = this.originOfCallee(callee);
    if (!origin) return false;
    return (
      isPropType(origin) || this.matcherFor([...(this.surroundings.pure ?? []), ...PURE_FUNCTIONS])(origin)
    );
  }

  /** Whether the expression is a pure call whose result nothing else holds, as `memo(Panel)` is. */
  makesNewValue(node: Node): boolean {
    return (
      (node.type === 'CallExpression' && this.isPureFunction(node.callee)) ||
      ((isCall(node) || node.type === 'TaggedTemplateExpression') && this.isStyledChain(node)) ||
      this.isPureObserver(node)
    );
  }

  isAssumedPure(node: Node): boolean {
    if (this.surroundings.inert.has(node)) {
      const parts = isCall(node) ? [node.callee, ...node.arguments] : isMember(node) ? [node.object] : [];
      return parts.every((part) => isPure(this, part));
    }
    if (this.isStyledChain(node) || this.isPureObserver(node)) return true;
    // `PropTypes.shape({}).isRequired`
    if (isMember(node) && node.object.type === 'CallExpression' && staticKey(node) === 'isRequired') {
      const origin = this.origins.of(node.object.callee);
      if (origin && isPropType(origin)) return isPure(this, node.object);
    }
    return this.policy.isAssumedPure(node, this);
  }

  private originOfCallee(callee: Node): Origin | undefined {
    const origin = isPlainCallee(callee) ? this.origins.of(callee) : undefined;
    return origin && !this.isOverwritten(origin) ? origin : undefined;
  }

  private isOneOf(callee: Node, targets: readonly Selector[]): boolean {
    const origin = this.originOfCallee(callee);
    return !!origin && this.matcherFor(targets)(origin);
  }

  /** mobx-react's `observer` changes a class in place, so it is pure only on a function, or on what nothing else uses. */
  private isPureObserver(node: Node): boolean {
    if (node.type !== 'CallExpression' || node.arguments.length !== 1) return false;
    if (!this.isOneOf(node.callee, MOBX_OBSERVER)) return false;
    const argument = unwrap(node.arguments[0]!);
    const binding = findRead(this.scan, argument)?.binding;
    const isUnshared = binding?.kind === 'class' && !binding.escapes && binding.references.length === 1;
    const value = (binding && findDefinition(binding)) ?? argument;
    const isNew =
      isUnshared ||
      isFunction(unwrap(value)) ||
      argument.type === 'ClassExpression' ||
      this.makesNewValue(argument);
    return isNew && isPure(this, argument);
  }

  private isStyledChain(expression: Node): boolean {
    const node = resultExpression(expression);
    if (node.type === 'TaggedTemplateExpression')
      return this.isStyledChain(node.tag) && node.quasi.expressions.every((part) => isPure(this, part));
    if (isCall(node))
      return (
        isPlainCallee(node.callee) &&
        this.isStyledChain(node.callee) &&
        node.arguments.every((part) => isPure(this, part))
      );
    const origin = this.origins.of(node);
    if (!origin) return isMember(node) && !node.computed && this.isStyledChain(node.object);
    // A design system often passes the library's `styled` on.
    const mayBePassedOn = origin.module !== undefined && origin.path[0] === 'styled';
    const hops = (mayBePassedOn && this.surroundings.follower?.routeOf(origin).hops) || [];
    return (
      isStyled(origin.module, origin.path) || hops.some(({ specifier, path }) => isStyled(specifier, path))
    );
  }

  /** After `flags.isEnabled = stub`, a call of `flags.isEnabled` is no longer the export. */
  isOverwritten({ module, path }: Origin): boolean {
    if (module === undefined) return false;
    this.moduleWrites ??= this.resolve(this.scan.memberWrites, (member) => member)
      .map(({ origin }) => origin)
      .filter((origin) => origin.module !== undefined);
    return this.moduleWrites.some(
      (write) => write.module === module && write.path.every((key, i) => key === path[i]),
    );
  }

  /**
   * How this file may change an imported value, with keys that start from that value. The first `depth` steps of the
   * origin's path are names of exports: more than one after `export * as name`.
   */
  mutationsOfImport({ module, via, path }: Origin, depth: number): Mutation[] {
    const all = cached(this.importMutations, module, () =>
      this.scan.bindings.flatMap((binding) => {
        const origin = this.origins.ofBinding(binding);
        // An alias is followed from the variable that it copies.
        if (!origin || origin.module !== module || origin.aliases.length > 1) return [];
        const reads = binding.references.flatMap(({ role, place }) => (role === 'write' ? [] : place));
        return findMutations(this.scan, reads).map((each) => ({
          ...each,
          keys: [...origin.path, ...each.keys],
        }));
      }),
    );
    return all.flatMap((each) => {
      const isOfModule = each.keys.length <= depth;
      // A module answers for its own `this`, and another importer for its own uses.
      if (each.kind === 'export' || (isOfModule && each.kind === 'call') || !overlaps(each.keys, path))
        return [];
      // The namespace of an ES module is frozen, though the objects in it are not.
      const isNamespace = isOfModule && via !== 'require' && path.length === depth;
      return { ...each, keys: isNamespace ? [undefined] : each.keys.slice(path.length) };
    });
  }

  private resolve<N extends Node>(places: Place<N>[], subject: (node: N) => Node): Use<N>[] {
    const uses: Use<N>[] = [];
    for (const place of places) {
      const origin = this.origins.of(subject(place.node));
      if (origin) uses.push({ place, origin });
    }
    return uses;
  }
}
