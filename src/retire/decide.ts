// Takes the flags out of one script, with the same decisions as a build makes.
import type * as T from '@babel/types';
import { definitionOf } from '../analysis/bindings';
import type { Export } from '../analysis/origins';
import { isExport } from '../analysis/timing';
import { Plan } from '../compile/plan';
import { exportsOf } from '../modules/exports';
import { pruneBranches } from '../prune/branches';
import type { Facts } from '../prune/facts';
import type { References } from '../references';
import type { FlagUse } from '../references/flags';
import { foldFlags, type Flags } from '../transforms/flags';
import { walk } from '../tree/site';
import { hasModuleSyntax, isFunction, isMember, keyOf, returnedBy, unwrap } from '../tree/syntax';
import { isOriginal } from '../tree/text/source';
import type { Script } from './script';
import { tidyFor } from './tidy';
import { isEmptied } from './tidy/statements';

/** An export that is now a plain `true` or `false`, or a function that only returns one. */
export interface DecidedExport {
  readonly name: string;
  readonly value: boolean;
  readonly isFunction: boolean;
  /** Whether its own file used it. */
  readonly wasRead: boolean;
}

export interface Decisions {
  /** The constants and members through which the script names the flags, as `Cart` in `isEnabled(Flag.Cart)`. */
  readonly keys: readonly string[];
  readonly exports: readonly DecidedExport[];
}

/** `passedOn` are other files' decided exports, each as a flag of its own. */
export function decideFlags(script: Script, flags: Flags, passedOn: readonly Flags[] = []): Decisions {
  const { editor, references } = script;
  const plan = new Plan(script.source, references);
  const uses = foldFlags(plan, flags).filter(({ name }) => flags.features!.has(name ?? ''));
  for (const { node } of uses) script.found.add(node.start!);
  const problems = new Map(
    plan.findings.filter(({ kind }) => kind === 'problem').map((each) => [each.node, each]),
  );
  const keys = uses.flatMap((use) => keyOfName(references, use) ?? []);
  for (const finding of plan.findings) {
    if (finding.kind !== 'feature' || !finding.isLeft) continue;
    const { node, name } = finding;
    const problem = problems.get(node);
    const reason =
      problem?.kind === 'problem'
        ? problem.message
        : plan.isIgnored(node)
          ? 'This line is ignored.'
          : 'The flag is passed on here.';
    script.notes.push({ offset: node.start!, message: reason, flag: name, needsText: true });
  }
  for (const others of passedOn) foldFlags(plan, others);
  if (plan.isEmpty) return { keys, exports: [] };

  plan.apply(editor);
  const { facts, placeholders } = pruneBranches(
    editor,
    references,
    plan.decided,
    tidyFor(script.parsed.code),
  );
  const after = script.cleanUp(placeholders);
  noteRemains(script, facts);
  const exports = hasModuleSyntax(editor.program) ? [...exportsOf(after.scan, after.origins).named] : [];
  return {
    keys,
    exports: exports.flatMap(([name, value]) => decidedExport(references, facts, name, value) ?? []),
  };
}

function keyOfName({ origins }: References, { node }: FlagUse): string | undefined {
  const name = unwrap(node);
  if (isMember(name)) return keyOf(name);
  return name.type === 'Identifier' ? (origins.of(name)?.path.at(-1) ?? name.name) : undefined;
}

function decidedExport(
  before: References,
  facts: Facts,
  name: string,
  exported: Export,
): DecidedExport | undefined {
  const node =
    'binding' in exported ? definitionOf(exported.binding) : 'node' in exported ? exported.node : undefined;
  const fn = node && isFunction(node) ? node : undefined;
  if (fn && (fn.async || fn.generator || fn.params.some(({ type }) => type !== 'Identifier')))
    return undefined;
  const result = fn ? returnedBy(fn) : node;
  if (result?.type !== 'BooleanLiteral' || !facts.of(result)) return undefined;
  const uses = 'binding' in exported ? before.bindingDeclaredBy(exported.binding.id.node)?.references : [];
  return {
    name,
    value: result.value,
    isFunction: !!fn,
    wasRead: uses?.some((use) => !isExport(use)) ?? false,
  };
}

/** Notes the code that is right as it stands, but that a person may simplify with what they know. */
function noteRemains(script: Script, facts: Facts): void {
  const { editor } = script;
  const isNew = (node: T.Node | null | undefined): boolean => !!node && editor.added.has(node);
  const noted = new Set(script.notes.map(({ offset }) => offset));
  walk(editor.t, editor.program, (node) => {
    if (node.type === 'BooleanLiteral' && !isOriginal(node) && facts.of(node))
      script.note(
        node,
        `This is now always ${node.value}. The code that receives it may have a dead branch.`,
      );
    else if (node.type === 'ExpressionStatement' && !isOriginal(node) && !noted.has(node.expression.start!))
      script.note(node.expression, 'This was a part of a test, and stays for its effects.');
    else if (isEmptied({ editor, isNew }, node)) script.note(node, 'This block is now empty.');
  });
}
