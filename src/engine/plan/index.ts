// Transforms first say what they will do, on the untouched AST. The edits then run bottom-up, so they nest.
import type { BlockStatement, Comment, Expression, Node, Program, Statement } from '@babel/types';
import { findIgnoredLines } from '../../ast/comments';
import type { Editor, Replacement } from '../../ast/editor';
import type { Place, Types } from '../../ast/place';
import type { Shape } from '../../ast/shapes';
import type { ParseExpression } from '../../options/define';
import type { FlagPattern } from '../../options/selectors';
import type { Settings } from '../../options/settings';
import { append, cached } from '../../util/collections';
import { scopeOf, type Binding, type Scope } from '../analysis/bindings';
import type { Keys } from '../analysis/mutations';
import { scanProgram } from '../analysis/scan';
import type { Modules } from '../modules';
import type { Policy, References } from '../references';
import type { FlagUse } from '../references/flags';
import type { ExportShapes } from './facts';
import type { Finding, Problem } from './findings';
import { findMacroInputs } from './macros';
import { allowedInMock, isMockWithFactory } from './mocks';

/** One file to compile, with the services that Babel, a bundler or the command provides for it. */
export interface Source {
  readonly t: Types;
  readonly settings: Settings;
  /** Whether the config says that the file is no module. */
  readonly isDeclaredScript?: boolean;
  readonly filename: string | undefined;
  readonly uniqueName: (hint: string) => string;
  readonly parse: ParseExpression;
  readonly comments?: readonly Comment[] | null;
  readonly modules?: Modules;
  /** The settings of the host, or of its other plugins, that may name a JSX factory. */
  readonly jsxSettings?: () => unknown;

  readonly followed?: Followed;

  /** How the file can import the error codes' helpers, where a bundler will take them in. */
  readonly errorHelpers?: string;
}

/** The other files whose exports are worked out from flags. */
export interface Followed {
  /** An import is looked up only if it, or a member that is read from it, has one of these names. */
  readonly words: ReadonlySet<string>;
  readonly shapesOf: (file: string) => ExportShapes | undefined;

  /** Told of each member of a file's exports that the importer may change. */
  readonly onMutation?: (file: string, keys: Keys) => void;
}

export type Transform = (plan: Plan) => void;

type BuildReplacement = (current: Replacement) => Replacement;

const globalsByNode = new WeakMap<Node, string[]>();

/** The globals that a piece of code reads. */
const globalsOf = (t: Types, node: Expression | Statement): string[] =>
  cached(globalsByNode, node, () => [
    ...scanProgram(t, t.program([t.isStatement(node) ? node : t.expressionStatement(node)])).globals.keys(),
  ]);

export class Plan {
  readonly t: Types;
  readonly settings: Settings;
  readonly findings: Finding[] = [];
  flagUses: readonly FlagUse[] = [];
  /** The values that this plugin put in: the only ones that `prune` acts on. */
  readonly decided = new Map<Node, readonly string[]>();
  /** What flags decide about expressions that stay, such as a call of another file's hook. */
  readonly shapes = new Map<Place | Node, Shape>();
  /** The gates that take a flag's value, for `prune`. */
  readonly gates = new Map<Node, FlagPattern>();
  /** The locals that would capture a name which we insert. */
  readonly shadowingLocals = new Set<Binding>();
  /** The imports and aliases that only removed calls and inlined values needed. They go even without `prune`. */
  readonly released = new Set<Binding>();
  /** The code that a macro will read. Flags stay in it, and `prune` leaves it alone. */
  readonly macroInputs: ReadonlySet<Node>;

  private readonly preparations: ((editor: Editor) => void)[] = [];
  private readonly edits = new Map<Node, BuildReplacement[]>();
  private readonly places: Place[] = [];
  private readonly claimed = new Set<Node>();
  private readonly replacements = new Map<Node, Replacement>();
  private readonly declarations = new Map<Node, Map<string, Statement>>();
  private readonly arrowBodies = new Map<Node, Statement>();
  private readonly names = new Map<unknown, string>();
  private readonly ignoredLines: ReadonlySet<number>;

  constructor(
    readonly source: Source,
    readonly references: References,
  ) {
    this.t = source.t;
    this.settings = source.settings;
    this.macroInputs = findMacroInputs(this.t, references.scan);
    this.ignoredLines = findIgnoredLines(source.comments ?? []);
  }

  get policy(): Policy {
    return this.references.policy;
  }

  get isEmpty(): boolean {
    return this.places.length === 0 && this.shapes.size === 0;
  }

  /** `dev`, where it is known at build time. */
  get knownDev(): boolean | undefined {
    const { dev } = this.settings;
    return dev.type === 'BooleanLiteral' ? dev.value : undefined;
  }

  isIgnored(node: Node): boolean {
    return this.ignoredLines.size > 0 && this.ignoredLines.has(node.loc?.start.line ?? 0);
  }

  /** Returns true to the first transform that asks for a node, unless its line is ignored. */
  claim(node: Node): boolean {
    return !this.claimed.has(node) && !this.isIgnored(node) && Boolean(this.claimed.add(node));
  }

  report(problem: Omit<Problem, 'kind'>): void {
    this.findings.push({ kind: 'problem', ...problem });
  }

  /**
   * `build` runs after the edits inside `place`, and may reuse each of its children once. It gets the node, or what
   * an earlier edit of the same place has made of it.
   */
  replace(place: Place, build: BuildReplacement): void {
    append(this.edits, place.node, build);
    this.places.push(place);
  }

  /** `change` runs before all edits, so that the nodes which they copy already have it. */
  prepare(change: (editor: Editor) => void): void {
    this.preparations.push(change);
  }

  decide<N extends Node>(value: N, features: readonly string[] = []): N {
    this.decided.set(value, features);
    if (value.type === 'ObjectExpression')
      for (const item of value.properties) if ('value' in item) this.decide(item.value, features);
    return value;
  }

  /** Marks for renaming each local that would shadow a global of `code` at `place`. */
  protect(place: Place, code: Expression | Statement): void {
    for (const name of globalsOf(this.t, code)) {
      for (let scope: Scope | undefined = scopeOf(place); scope; scope = scope.parent) {
        const local = scope.bindings?.get(name);
        if (local) this.shadowingLocals.add(local);
      }
    }
  }

  /** A function that builds the `dev` expression for `place`. Any local that would hide its globals there gets renamed. */
  devAt(place: Place): () => Expression {
    this.protect(place, this.settings.dev);
    return () => allowedInMock(this.t, place, this.t.cloneNode(this.settings.dev));
  }

  /** A name that the file does not use. It is the same for each `hint`, since Babel is slow to count up to many. */
  nameFor(hint: string, identity: unknown = hint): string {
    return cached(this.names, identity, () => {
      const { calls, bindings } = this.references.scan;
      if (!calls.some(isMockWithFactory)) return this.source.uniqueName(hint);
      // Jest lets the factory of a mock use an outer name only if that starts with "mock".
      let name = `Mock${this.source.uniqueName(hint)}`;
      while (bindings.some(({ id }) => id.node.name === name)) name += '_';
      return name;
    });
  }

  /** Declares a helper once in `container`, and returns its name. */
  declare(
    container: Place<Program | BlockStatement>,
    hint: string,
    build: (name: string) => Statement,
    identity: unknown = hint,
  ): string {
    const name = this.nameFor(hint, identity);
    const helpers = cached(this.declarations, container.node, () => new Map<string, Statement>());
    if (!helpers.has(name)) {
      const statement = build(name);
      this.protect(container, statement);
      helpers.set(name, statement);
    }
    return name;
  }

  /** As `declare`, in an arrow whose body is an expression. The body becomes a block that returns that expression. */
  declareInArrow(body: Place, hint: string, build: (name: string) => Statement): string {
    const name = this.nameFor(hint);
    if (!this.arrowBodies.has(body.node)) this.places.push(body);
    this.arrowBodies.set(body.node, build(name));
    return name;
  }

  /** The replacement for an original expression, or the expression itself if no edit has replaced it yet. */
  current(node: Node): Expression {
    return (this.replacements.get(node) ?? node) as Expression;
  }

  apply(editor: Editor): void {
    for (const change of this.preparations) change(editor);
    editor.rewriteAt(this.places, ({ node }) => {
      const replacement = this.edits.get(node)?.reduce<Replacement>((current, build) => build(current), node);
      if (replacement) this.replacements.set(node, replacement);
      const helper = this.arrowBodies.get(node);
      if (!helper) return replacement;
      return this.t.blockStatement([helper, this.t.returnStatement((replacement ?? node) as Expression)]);
    });
    for (const [container, helpers] of this.declarations) {
      for (const statement of helpers.values())
        editor.declare(container as Program | BlockStatement, statement);
    }
    editor.frozen = this.macroInputs;
  }
}
