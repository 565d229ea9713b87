// Names the code that is right as it stands, but that a person may simplify with what they know.
import type * as T from '@babel/types';
import { directsNext, isDirective } from '../../ast/comments';
import { placesIn, type Place } from '../../ast/place';
import { calleeName, privateMemberOf, privateNameOf } from '../../ast/syntax';
import type { Plan } from '../../engine/plan';
import { isOriginal } from '../../engine/print/source';
import { References } from '../../engine/references';
import { Facts } from '../../prune/facts';
import { TYPESCRIPT } from '../../util/filenames';
import { isNewComma } from './commas';
import { Script } from './script';
import { isEmptiedBlock } from './tidy/statements';
import { alwaysNote } from './tidy/tidying';
import { addTypeNotes } from './type-notes';

function noteOfBoolean({ node, parent, key }: Place<T.BooleanLiteral>): string | undefined {
  const outer = parent!.node;
  if (outer.type !== 'LogicalExpression')
    return outer.type === 'ConditionalExpression' && key !== 'test' ? undefined : alwaysNote(node.value);
  const left = `"${outer.operator} ${node.value}" is left`;
  if (outer.operator === '??') return undefined;
  return node.value === (outer.operator === '&&')
    ? `${left}, since it changes the value. Drop it if only the truth matters.`
    : `${left}, so this is always ${node.value ? 'truthy' : 'falsy'}. What stands before it still runs.`;
}

const namesRead = ({ scan }: References): Set<string | undefined> =>
  new Set(scan.members.map(({ node }) => privateNameOf(node)));

/** A directive whose line has lost code may have been about that code. */
function noteDirectives(script: Script, live: ReadonlySet<T.Node>): void {
  const directives = script.parsed.ast.comments?.filter(isDirective) ?? [];
  if (directives.length === 0) return;
  const lines = new Set(
    [...script.editor.removed]
      .filter((node) => !live.has(node) && isOriginal(node))
      .map(({ loc }) => loc?.start.line),
  );
  for (const comment of directives) {
    if (!lines.has(comment.loc!.end.line + Number(directsNext(comment)))) continue;
    script.notes.push({
      offset: comment.start!,
      message: 'This directive may have been about code that is gone.',
      needsText: true,
    });
  }
}

/** `after` is a scan of the edited script. */
export function addReviewNotes(script: Script, plan: Plan, facts: Facts, after: References): void {
  const { editor } = script;
  const isNew = (node: T.Node | null | undefined): boolean => !!node && editor.added.has(node);
  const noted = new Set(script.notes.map(({ offset }) => offset));
  const [readBefore, readNow] = [namesRead(script.references), namesRead(after)];
  const places = placesIn(editor.t, editor.program);
  for (const place of places) {
    const { node } = place;
    const field = privateMemberOf(node);
    const message =
      node.type === 'BooleanLiteral' && !isOriginal(node) && facts.of(node)
        ? noteOfBoolean(place as Place<typeof node>)
        : undefined;
    if (message) script.note(node, message);
    else if (node.type === 'ExpressionStatement' && !isOriginal(node) && !noted.has(node.expression.start!))
      script.note(node.expression, 'This was a part of a test, and stays for its side effects.');
    else if (isEmptiedBlock({ editor, isNew }, node)) script.note(node, 'This block is now empty.');
    else if (field !== undefined && readBefore.has(field) && !readNow.has(field))
      script.note(node, `Nothing reads ${field} any more.`);
    else if (node.type === 'SequenceExpression' && !isOriginal(node) && !isNewComma(node))
      script.note(
        node.expressions.at(-1)!,
        'The "0," keeps this from gaining a "this" or a name. Drop it if that does not matter.',
      );
  }
  for (const { id, kind, reassigned, references } of after.scan.bindings)
    if (
      kind === 'let' &&
      !reassigned &&
      references.length > 0 &&
      script.references.bindingDeclaredBy(id.node)?.reassigned
    )
      script.note(id.node, `Nothing assigns to ${id.node.name} any more, so it may be a const.`);
  const live = new Set(places.map(({ node }) => node));
  for (const call of script.guessedCalls)
    if (!live.has(call)) {
      const message = `A call of ${calleeName(call)}() was dropped here, taken for an array's or a string's. Put it back if it has a side effect.`;
      script.notes.push({ offset: call.start ?? 0, message });
    }
  noteDirectives(script, live);
  if (TYPESCRIPT.test(script.parsed.filename)) addTypeNotes(script, plan, places);
}
