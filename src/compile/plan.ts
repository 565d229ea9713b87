// Transforms first say what they will do, on the untouched tree. The edits then run bottom-up, so they nest.
import type { BlockStatement, Expression, Node, Program, Statement } from '@babel/types';
import type { ParseExpression } from '../options/define';
import type { Settings } from '../options/settings';
import type { Severity } from '../options/types';
import type { References } from '../references';
import { lookUp, type Binding, type Place } from '../analysis/bindings';
import { scanProgram } from '../analysis/scan';
import type { Editor, Replacement } from '../tree/editor';
import type { Types } from '../tree/site';
import { namesAProperty } from '../transforms/captors';

export type Rule = 'unknown-feature' | 'computed-name' | 'side-effect' | 'opaque-message' | 'hidden-global';

/** What a transform saw, for the build to act on and for the command to list. */
export type Finding = { readonly node: Node } & (
  | { readonly kind: 'feature'; readonly name: string }
  | { readonly kind: 'message'; readonly code: string; readonly template: string }
  // A `note` is a warning that only `flagfold check` shows.
  | {
      readonly kind: 'problem';
      readonly rule: Rule;
      readonly severity: Severity | 'note';
      readonly message: string;
    }
);

export interface Source {
  readonly t: Types;
  readonly settings: Settings;
  readonly filename: string | undefined;
  readonly uniqueName: (hint: string) => string;
  readonly parse: ParseExpression;
}

export type Transform = (plan: Plan) => void;

const globalsByNode = new WeakMap<Node, string[]>();

/** The globals that a piece of code reads. */
export function globalsOf(t: Types, node: Expression | Statement): string[] {
  if (!globalsByNode.has(node)) {
    const program = t.program([t.isStatement(node) ? node : t.expressionStatement(node)]);
    globalsByNode.set(node, [...scanProgram(t, program).globals.keys()]);
  }
  return globalsByNode.get(node)!;
}

export class Plan {
  readonly t: Types;
  readonly settings: Settings;
  readonly findings: Finding[] = [];
  /** The values that this plugin put in: the only ones that `prune` acts on. */
  readonly decided = new Set<Node>();
  /** The locals that would capture a name which we insert. */
  readonly captors = new Set<Binding>();
  /** The imports of removed calls, which go once unused even without `prune`. */
  readonly released = new Set<Binding>();
  private readonly edits = new Map<Node, () => Replacement>();
  private readonly places: Place[] = [];
  private readonly claimed = new Set<Node>();
  private readonly replacements = new Map<Node, Replacement>();
  private readonly declarations = new Map<Node, Map<string, Statement>>();
  private readonly names = new Map<string, string>();

  constructor(
    readonly source: Source,
    readonly references: References,
  ) {
    this.t = source.t;
    this.settings = source.settings;
  }

  get isEmpty(): boolean {
    return this.places.length === 0;
  }

  /** `dev`, where it is known at build time. */
  get knownDev(): boolean | undefined {
    const { dev } = this.settings;
    return dev.type === 'BooleanLiteral' ? dev.value : undefined;
  }

  /** Takes a node for the transform that asks first. */
  claim(node: Node): boolean {
    return !this.claimed.has(node) && Boolean(this.claimed.add(node));
  }

  /** `build` runs after the edits inside `place`, and may reuse each of its children once. */
  replace(place: Place, build: () => Replacement): void {
    this.edits.set(place.node, build);
    this.places.push(place);
  }

  decide<N extends Node>(value: N): N {
    this.decided.add(value);
    return value;
  }

  /** Makes sure that the globals in `code` mean the same at `place`. */
  protect(place: Place, code: Expression | Statement): void {
    for (const name of globalsOf(this.t, code)) {
      for (let local = lookUp(place.scope, name); local; local = lookUp(local.scope.parent, name)) {
        const { node } = local.id;
        if (!namesAProperty(local)) this.captors.add(local);
        else if (this.claim(node)) {
          const message = `This hides the global "${name}", which inserted code needs, and renaming it would rename a property. Give it another name.`;
          this.findings.push({ kind: 'problem', node, rule: 'hidden-global', severity: 'error', message });
        }
      }
    }
  }

  /** A maker of `dev` for `place`. */
  devAt(place: Place): () => Expression {
    this.protect(place, this.settings.dev);
    return () => this.t.cloneNode(this.settings.dev);
  }

  /** A name that the file does not use. It is the same for each `hint`, since Babel is slow to count up to many. */
  nameFor(hint: string): string {
    if (!this.names.has(hint)) this.names.set(hint, this.source.uniqueName(hint));
    return this.names.get(hint)!;
  }

  /** Declares a helper once in `container`, and returns its name. */
  declare(
    container: Place<Program | BlockStatement>,
    hint: string,
    build: (name: string) => Statement,
  ): string {
    const name = this.nameFor(hint);
    const helpers = this.declarations.get(container.node) ?? new Map<string, Statement>();
    this.declarations.set(container.node, helpers);
    if (!helpers.has(name)) {
      const statement = build(name);
      this.protect(container, statement);
      helpers.set(name, statement);
    }
    return name;
  }

  /** What stands, by now, where an expression of the untouched tree stood. */
  current(node: Node): Expression {
    return (this.replacements.get(node) ?? node) as Expression;
  }

  apply(editor: Editor): void {
    editor.rewriteAt(this.places, ({ node }) => {
      const replacement = this.edits.get(node)?.();
      if (replacement) this.replacements.set(node, replacement);
      return replacement;
    });
    for (const [container, helpers] of this.declarations) {
      for (const statement of helpers.values())
        editor.declare(container as Program | BlockStatement, statement);
    }
  }
}
