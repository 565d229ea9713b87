// One script on its way through `retire`: the AST, its edits, and the clean-up that follows every kind of edit.
import type { Node } from '@babel/types';
import { Editor } from '../../ast/editor';
import { walk } from '../../ast/place';
import { asLiteral, isObject } from '../../ast/shapes';
import type { Call } from '../../ast/syntax';
import { createSurroundings } from '../../compile';
import { asWord } from '../../compile/mentions';
import { createSource, printParsed, type Parsed } from '../../compile/standalone';
import type { Binding } from '../../engine/analysis/bindings';
import type { Modules } from '../../engine/modules';
import type { Source } from '../../engine/plan';
import type { Piece } from '../../engine/print/writer';
import { References, type Surroundings } from '../../engine/references';
import type { Settings } from '../../options/settings';
import { sweepFor } from '../../prune';
import { removeUnused } from '../../prune/unused';
import { TYPESCRIPT } from '../../util/filenames';
import type { Component } from '../project/components';
import type { Note } from '../project/source-file';
import { assumePure, gettersIn } from './assumed-pure';
import { openBlocks } from './blocks';
import { dropUnusedDependencies, dropUnusedElements, dropUnusedNames, unusedIn } from './unused-names';

/** Matches a script's name in markup: `OldPanel` as `old-panel`, and `vFocus` as `v-focus`. */
const markupPatternFor = (name: string): RegExp =>
  new RegExp([name, name.replace(/\B[A-Z]/g, '-$&')].map(asWord).join('|'), 'i');

export class Script {
  readonly source: Source;
  readonly editor: Editor;
  /** The scan from before any edit. */
  readonly references: References;
  readonly notes: Note[] = [];
  /** The offsets of the flags' uses that were found, and so are either removed or among the notes. */
  readonly found = new Set<number>();
  readonly guessedCalls = new Set<Call>();
  private readonly getters: ReadonlySet<string>;
  private readonly surroundings: Surroundings;
  /** The bindings that a JSDoc comment names, so that tsc needs their declarations. */
  private readonly documented = new WeakSet<Binding>();

  /** `markup` is the rest of the file, where the script is a part of a Vue or Svelte component. */
  constructor(
    readonly parsed: Parsed,
    settings: Settings,
    modules: Modules | undefined,
    aliases: readonly string[],
    private readonly markup?: string,
    /** That component, as if this script were all of it. */
    readonly component?: Pick<Component, 'scripts' | 'foldsMarkup'>,
  ) {
    this.source = createSource(parsed, settings, modules);
    const { t } = this.source;
    this.editor = new Editor(t, parsed.ast.program);
    this.getters = gettersIn(t, parsed.ast.program);
    this.surroundings = {
      ...createSurroundings(this.source),
      policy: {
        unwrapsGates: true,
        keepsIdentity: false,
        aliases,
        // After `const limit = on ? 10 : 20`, the code that reads `limit` is about the limit and not about the flag.
        inlinesValue: (fact) =>
          !isObject(fact) && !['string', 'number'].includes(typeof asLiteral(fact)?.value),
        isAssumedPure: assumePure(this.getters, this.guessedCalls),
        keepsDeclaration: (binding) => this.documented.has(binding),
        review: ({ start }, message) => this.notes.push({ offset: start ?? 0, message }),
      },
    };
    this.references = this.scan();
  }

  /** A scan of the AST with the edits so far. */
  scan(): References {
    const references = new References(this.source.t, this.editor.program, this.surroundings);
    const documented = this.namesInJsDoc();
    for (const binding of references.scan.bindings) {
      const { name } = binding.id.node;
      if (binding.scope.parent) continue;
      if (documented.has(name)) this.documented.add(binding);
      if (this.markup === undefined) continue;
      // Svelte reads the store `cart` as `$cart`.
      binding.escapes ||= markupPatternFor(name).test(this.markup) || references.scan.globals.has(`$${name}`);
      // Markup and a component's users can assign to its variables.
      binding.reassigned ||= binding.escapes && (binding.kind === 'let' || binding.kind === 'var');
    }
    return references;
  }

  /** The names in the types and links of the JSDoc comments that stay. */
  private namesInJsDoc(): Set<string> {
    const names = new Set<string>();
    if (!/\/\*\*[^]*@/.test(this.parsed.code)) return names;
    // A comment goes with the code that follows it.
    const removed = [...this.editor.removed].flatMap((node) => node.leadingComments ?? []);
    const comments = new Set(this.parsed.ast.comments);
    for (const comment of removed) comments.delete(comment);
    walk(this.source.t, this.editor.program, (node) => {
      if (this.editor.removed.has(node))
        for (const comment of node.leadingComments ?? []) comments.add(comment);
    });
    const isTyped = TYPESCRIPT.test(this.parsed.filename);
    const uses = isTyped ? /\{@link\w*\s+[^}]*/g : /\{[^]*\}|@(extends|augments|implements|see)\s+\S+/g;
    for (const { value } of comments)
      for (const part of value.startsWith('*') ? value.split(/(?=\s@)/) : [])
        for (const name of part
          .match(uses)
          ?.join()
          .match(/[\w$]+/g) ?? [])
          names.add(name);
    return names;
  }

  /** Removes what the edits have left without a use, and gives the last scan. `placeholders` are `prune`'s. */
  cleanUp(placeholders: ReadonlySet<Node> = new Set()): References {
    const { editor, source } = this;
    for (;;) {
      const references = this.scan();
      const sweep = sweepFor(this.references, references, placeholders, source);
      if (
        removeUnused(editor, references, sweep) ||
        dropUnusedDependencies(editor, this.references, references)
      )
        continue;
      const calls = dropUnusedNames(editor, references, sweep, this.getters);
      for (const call of calls ?? [])
        this.note(
          call,
          'Nothing uses the result of this call any more. Remove it if it has no other purpose.',
        );
      if (calls || dropUnusedElements(editor, references, sweep) || openBlocks(editor, references.scan))
        continue;
      for (const { id } of unusedIn(references, sweep))
        this.note(id.node, `${id.node.name} is no longer used.`);
      return references;
    }
  }

  note(node: Node, message: string): void {
    const placed = this.editor.lineageOf(node).findLast(({ start }) => typeof start === 'number');
    const offset = node.start ?? placed?.start;
    if (typeof offset === 'number') this.notes.push({ offset, message, needsText: placed === node });
  }

  print(): Piece[] {
    const { program, declared } = this.editor;
    // The `export {}` that keeps a file a module has no place in a component.
    if (this.markup !== undefined)
      program.body = program.body.filter((statement) => !declared.has(statement));
    return printParsed(this.editor, this.parsed);
  }
}
