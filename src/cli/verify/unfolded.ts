// The uses of flags that are left for run time, or that no target matches.
import { escapeForRegExp } from '../../compile/mentions';
import { formatPosition } from '../../options/text-file';
import type { ProjectFindings } from '../project/findings';
import type { SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { append, groupBy } from '../../util/collections';
import type { Position } from '../../util/lines';
import { isDismissed } from './clues';
import type { Evidence } from './evidence';
import type { Remark } from './features';

const OR_DISMISS = 'or put "// flagfold-ignore-next-line" above.';

/** `flags.cart`, `hasFeature(shop, 'cart')` and `const { cart } = props.flags`, for any of the names. */
function readsOf(names: readonly string[]): RegExp {
  const name = `(${names.map(escapeForRegExp).join('|')})`;
  const flag = String.raw`(?:[fF]lag|[fF]eature|[tT]oggle|[eE]nabled|FLAG|FEATURE)\w*`;
  return new RegExp(
    String.raw`${flag}(?:\(\))?[?!]?\.${name}\b(?!['"/(-])|${flag}[?.]*[([](?:[^()\n]*,\s*)?['"\x60]${name}['"\x60]|\{[^{}]*?(?<=[{,]\s*)${name}\s*[,:}=][^{}]*?\}?\s*=\s*[\w.?]*${flag}`,
    'gd',
  );
}

/** By feature. Those under `undefined` may read any feature. */
export function findUnfolded(
  { features, live }: Evidence,
  { findings, failures }: ProjectFindings,
): Map<string | undefined, Remark[]> {
  const remarks = new Map<string | undefined, Remark[]>();
  const problems = new Map(
    findings.flatMap((each) =>
      each.kind === 'problem' ? [[formatPosition(each.at), each.message] as const] : [],
    ),
  );
  const uses: { at: Position; name: string | undefined }[] = [];
  for (const at of [...failures, ...features.failures])
    append(remarks, undefined, {
      at,
      message: 'This file may use the flag, and cannot be read. Fix that error.',
    });
  for (const finding of findings) {
    const { at } = finding;
    if (finding.kind === 'problem' && finding.rule === 'computed-name')
      append(remarks, undefined, {
        at,
        message: `This may read any flag at run time. Use a constant name, ${OR_DISMISS}`,
      });
    if (finding.kind !== 'call' && finding.kind !== 'feature') continue;
    const name = finding.kind === 'call' ? finding.feature : finding.name;
    uses.push({ at, name });
    if (finding.kind === 'call')
      append(remarks, name, { at, message: `No target matches this use. ${finding.advice}` });
    else if (finding.isLeft)
      append(remarks, name, {
        at,
        message: problems.get(formatPosition(at)) ?? 'This use is left for run time. Let the build fold it.',
      });
  }

  // `check` names no function that is given other text too, and no member of an unknown object.
  const usesAt = groupBy(uses, ({ at, name }) => `${at.file} ${name}`);
  const names = [...features.all.keys()];
  const [pattern, hasName] = [readsOf(names), new RegExp(names.map(escapeForRegExp).join('|'))];
  const mayRead = ({ file, original }: SourceFile): boolean => isSource(file) && hasName.test(original);
  for (const source of live.sources.filter(mayRead)) {
    const text = live.textOf(source);
    for (const match of text.matchAll(pattern)) {
      const group = match.findLastIndex((part) => part !== undefined);
      const [name = '', offset = 0] = [match[group], match.indices?.[group]?.[0]];
      const at = source.positionOf(offset);
      // The uses of a destructured name are the reads of its variable.
      const isThis = (use: Position): boolean =>
        use.line === at.line || (group === 3 && /[\w$]/.test(source.original.charAt(source.offsetOf(use))));
      const isComment = /^\s*\*|\/[/*]/.test(text.slice(offset - at.column + 1, offset));
      if (
        isComment ||
        isDismissed(source, offset) ||
        usesAt.get(`${at.file} ${name}`)?.some((use) => isThis(use.at))
      )
        continue;
      append(remarks, name, {
        at,
        message: `This looks like a read of the flag, and no target matches it. Add one to "import", ${OR_DISMISS}`,
      });
    }
  }
  return remarks;
}
