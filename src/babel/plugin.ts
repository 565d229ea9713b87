import type { NodePath, PluginObj, PluginPass } from '@babel/core';
import type { Node, Program } from '@babel/types';
import {
  CALLER_NAME,
  hostOf,
  isOnlyPrinted,
  jsxFactoriesOf,
  pluginsBefore,
  pluginsOf,
  visitedTypes,
  type Api,
  type File,
} from './host';
import { applyPlan, loadSettings, planFile } from '../compile';
import { mentionTest } from '../compile/mentions';
import { formatPosition } from '../options/text-file';
import { positionOf, problemsOf } from '../compile/report';
import { TRANSFORMS } from '../transforms';
import { inlineDev } from '../transforms/dev';
import type { Finding, Plan, Source, Transform } from '../compile/plan';
import { crawlAll, mendScopes } from './scope';

function raise(findings: readonly Finding[], file: File): void {
  const frame = (node: Node, message: string): Error => file.buildCodeFrameError(node, message, Error);
  const [error] = problemsOf(findings, 'error');
  if (error)
    throw Object.assign(frame(error.node, `flagfold: ${error.message}`), { loc: error.node.loc?.start });
  for (const { node, message } of problemsOf(findings, 'warn')) {
    const position = formatPosition({ file: file.opts.filename ?? 'unknown file', ...positionOf(node) });
    console.warn(`flagfold: ${position}: ${frame(node, message).message}`);
  }
}

function apply(plan: Plan, program: NodePath<Program>, file: File): void {
  const editor = applyPlan(plan, () => jsxFactoriesOf(file.ast, pluginsOf(file)));
  if (isOnlyPrinted(file)) return;
  const { globals } = plan.references.scan;
  if (plan.captors.size > 0) crawlAll(program);
  else mendScopes(program, editor, (name) => globals.get(name)?.map(({ place }) => place.node) ?? []);
}

export function createPlugin(api: Api, options: unknown, folder: string): PluginObj {
  api.assertVersion('^7.22.0 || ^8.0.0-0');
  const host = hostOf(api, folder);
  const settings = loadSettings(api.types, options, host);
  const isMentionedIn = mentionTest(settings);
  const isOurCaller = api.caller((caller) => caller?.name === CALLER_NAME);

  function run(program: NodePath<Program>, file: File, transforms: readonly Transform[]): void {
    const source: Source = {
      t: api.types,
      parse: host.parse,
      settings,
      filename: file.opts.filename ?? undefined,
      uniqueName: (hint) => program.scope.generateUid(hint),
    };
    const plan = transforms.length > 0 ? planFile(source, program.node, transforms) : undefined;
    const findings = plan?.findings ?? [];
    if (isOurCaller) (file.metadata.flagfold ??= []).push({ settings, findings });
    else raise(findings, file);
    if (plan && !plan.isEmpty) apply(plan, program, file);
  }

  /** The text says what the tree holds, unless a plugin has had a turn or the tree was handed in ready-made. */
  const mayHaveUses = ({ scope }: NodePath<Program>, file: File): boolean =>
    !file.code ||
    isMentionedIn(file.code) ||
    isMentionedIn(Object.keys(scope.globals).join()) ||
    (pluginsBefore(file, post)?.some(({ pre, visitor }) => pre ?? visitor.Program?.enter) ?? true);

  // It also tells this instance from the others in Babel's list of plugins.
  function post(this: PluginPass, babelFile: unknown): void {
    const file = babelFile as File;
    // An earlier plugin's visitors run after our Program visitor, and may have written `__DEV__` since.
    const hasLateWriter = pluginsBefore(file, post)?.some(
      (plugin) => plugin.key !== 'flagfold' && visitedTypes(plugin).length > 0,
    );
    if (hasLateWriter) run(file.path, file, [inlineDev]);
  }

  return {
    name: 'flagfold',
    post,
    visitor: {
      Program(program, pass) {
        const file = pass.file as File;
        run(program, file, mayHaveUses(program, file) ? TRANSFORMS : []);
        // Babel would go on to walk the whole tree for nobody.
        if (isOnlyPrinted(file)) program.skip();
      },
    },
  };
}
