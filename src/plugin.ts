import type { NodePath, PluginObj, PluginPass } from '@babel/core';
import type { Node, Program } from '@babel/types';
import { CALLER_NAME, hostOf, jsxFactoriesOf, pluginsBefore, type Api, type File } from './babel';
import { applyPlan, planFile, resolveDev } from './compile';
import { mentionTest } from './options/mentions';
import { readSettings } from './options/settings';
import { formatPosition } from './options/text-file';
import { positionOf, problemsOf, type Report } from './report';
import { TRANSFORMS } from './transforms';
import { renameCaptors } from './transforms/captors';
import { inlineDev } from './transforms/dev';
import type { Plan, Source, Transform } from './transforms/plan';
import { crawlAll, mendScopes } from './tree/babel-scope';

function raise({ findings, frame }: Report, filename = 'unknown file'): void {
  const [error] = problemsOf(findings, 'error');
  if (error)
    throw Object.assign(frame(error.node, `flagfold: ${error.message}`), { loc: error.node.loc?.start });
  for (const { node, message } of problemsOf(findings, 'warn')) {
    console.warn(
      `flagfold: ${formatPosition({ file: filename, ...positionOf(node) })}: ${frame(node, message).message}`,
    );
  }
}

function apply(plan: Plan, program: NodePath<Program>, file: File): void {
  if (plan.captors.size > 0) {
    renameCaptors(plan.t, plan.references.scan, plan.captors, plan.source.uniqueName);
    crawlAll(program);
  }
  const editor = applyPlan(plan, { ...plan.source, jsxFactories: () => jsxFactoriesOf(file) });
  mendScopes(
    program,
    editor,
    (name) => plan.references.scan.globals.get(name)?.map(({ place }) => place.node) ?? [],
  );
}

export function createPlugin(api: Api, options: unknown, folder: string): PluginObj {
  api.assertVersion('^7.22.0 || ^8.0.0-0');
  const host = hostOf(api, folder);
  const base = { t: api.types, parse: host.parse, filename: undefined, uniqueName: (hint: string) => hint };
  const settings = resolveDev({ ...base, settings: readSettings(options, host) });
  const isMentionedIn = mentionTest(settings);
  const isOurCaller = api.caller((caller) => caller?.name === CALLER_NAME);

  function run(program: NodePath<Program>, file: File, transforms: readonly Transform[]): void {
    const filename = file.opts.filename ?? undefined;
    const source: Source = {
      ...base,
      settings,
      filename,
      uniqueName: (hint) => program.scope.generateUid(hint),
    };
    const plan = transforms.length > 0 ? planFile(source, program.node, transforms) : undefined;
    const frame = (node: Node, message: string): Error => file.buildCodeFrameError(node, message, Error);
    const report: Report = {
      settings,
      findings: plan?.findings ?? [],
      isChanged: plan?.isEmpty === false,
      frame,
    };
    if (isOurCaller) (file.metadata.flagfold ??= []).push(report);
    else raise(report, filename);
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
      ({ key, visitor }) => key !== 'flagfold' && Object.keys(visitor).some((type) => !type.startsWith('_')),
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
      },
    },
  };
}
