// Reads of flagfold's globals that a build has left, which throw at run time.
import { closest, walk, type Place } from '../../ast/place';
import { parseSource, TOOLS } from '../../compile/standalone';
import { scanProgram } from '../../engine/analysis/scan';
import { positionAt } from '../../util/lines';
import { shortPath } from '../../util/paths';
import { toDiagnostic, type Diagnostic } from '../project/reader';
import type { BuiltFile } from './build';

/** The offsets of the reads that no `typeof` guards. `sets` is told if the script gives the global a value. */
function readsIn(code: string, name: string, sets: Set<string>): number[] {
  const { program } = parseSource(code, 'built.js');
  const scan = scanProgram(TOOLS.t, program);
  const uses = scan.globals.get(name) ?? [];
  const isDeclared = scan.bindings.some(({ id, scope }) => !scope.parent && id.node.name === name);
  if (isDeclared || uses.some(({ role }) => role === 'write')) sets.add(name);
  const isGuard = ({ node }: Place): boolean => {
    const test =
      'test' in node
        ? node.test
        : node.type === 'LogicalExpression'
          ? node.left
          : node.type === 'UnaryExpression'
            ? node
            : undefined;
    return (
      !!test && new RegExp(String.raw`typeof\W+${name}`).test(code.slice(test.start ?? 0, test.end ?? 0))
    );
  };
  const offsets = uses
    .filter(({ place }) => !closest(place, isGuard))
    .map(({ place }) => place.node.start ?? 0);
  // webpack's `eval` devtools keep each module in a string.
  walk(TOOLS.t, program, (node) => {
    const inner = node.type === 'StringLiteral' && node.value.includes('//# sourceURL=') ? node.value : '';
    if (inner.includes(name) && readsIn(inner, name, sets).length > 0) offsets.push(node.start ?? 0);
  });
  return offsets;
}

/** `names` are the globals that flagfold should have replaced. Only a script that contains one is parsed. */
export function findUnreplaced(files: readonly BuiltFile[], names: readonly string[]): Diagnostic[] {
  return names.flatMap((name) => {
    const scripts = files.filter((each) => each.scripts.length > 0 && each.text.includes(name));
    const asProperty = new RegExp(
      String.raw`(\.${name}|\[['"]${name}['"]\])\s*=(?!=)|['"]${name}['"]\s*,\s*\{`,
    );
    if (scripts.some(({ text }) => asProperty.test(text))) return [];
    const sets = new Set<string>();
    const problems = scripts.flatMap(({ file, text, scripts: parts }): Diagnostic[] => {
      try {
        const [offset] = parts.flatMap(({ code, offset: start }) =>
          (code.includes(name) ? readsIn(code, name, sets) : []).map((at) => start + at),
        );
        const message = `This reads ${name}, which nothing sets, so flagfold has missed a part of the build.`;
        return offset === undefined
          ? []
          : [
              {
                ...positionAt(shortPath(file), text, offset),
                severity: 'error',
                rule: 'unreplaced',
                message,
              },
            ];
      } catch (error) {
        return [toDiagnostic(file, error)];
      }
    });
    return problems.filter(({ rule }) => rule !== 'unreplaced' || !sets.has(name));
  });
}
