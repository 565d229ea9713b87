// The imports that may lead to a flag, and that could not be followed to their end.
import type { Node } from '@babel/types';
import { isTooLarge, TOO_LARGE } from '../../engine/modules';
import { Plan } from '../../engine/plan';
import { FlagFinder } from '../../engine/references/flags';
import { lastName } from '../../options/patterns';
import { shortPath } from '../../util/paths';
import { printable, quote } from '../../util/quoting';
import { isInstalled } from '../../util/specifiers';

export function reportUnfollowed(plan: Plan, finder: FlagFinder): void {
  const {
    scan,
    origins,
    surroundings: { follower },
  } = plan.references;
  const { files, targetFiles } = plan.settings.followed;
  const report = (node: Node, message: string): void => {
    if (!plan.isIgnored(node)) plan.report({ node, rule: 'unresolved-import', severity: 'warn', message });
  };
  for (const { node, specifier, fault } of finder.unresolvedImports.values()) {
    const remedy = fault ?? `Add the alias to tsconfig.json's "paths", or list that module under "import".`;
    report(
      node,
      `This may be the flag function, but ${quote(specifier)} cannot be resolved, so its calls are not folded. ${remedy}`,
    );
  }
  if (!follower) return;
  const functionNames = plan.settings.flagTargets.map((target) => lastName(target.path));
  for (const [specifier, { file = '', fault, path }] of follower.unreadable) {
    // A target's own file need not be read to be matched, and a large dependency is rarely a barrel of flags.
    if (targetFiles.includes(file) || (isInstalled(file) && !functionNames.includes(lastName(path))))
      continue;
    const node = scan.bindings.find((binding) => origins.ofBinding(binding)?.module === specifier)?.id.node;
    report(
      node ?? scan.program,
      `This import may lead to a flag, but ${printable(shortPath(file))} ${fault}, so it is not followed. Fix or split that file, or import from the file behind it.`,
    );
  }
  if (
    plan.flagUses.length > 0 &&
    files.size > targetFiles.length &&
    files.has(follower.realName) &&
    isTooLarge(follower.realName)
  )
    report(
      scan.program,
      `This file is in "followExports", but it ${TOO_LARGE}, so its importers are not folded. Split it.`,
    );
}
