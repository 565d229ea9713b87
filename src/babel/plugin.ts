// The Babel plugin: when it runs beside other plugins, and how it reports.
import type { NodePath, PluginObj, PluginPass } from '@babel/core';
import type { Node, Program } from '@babel/types';
import { containsNode } from '../ast/place';
import { applyPlan, planFile } from '../compile';
import { CALLER_NAME, type InspectedFile } from '../compile/caller';
import { createFollowed, loadSettings } from '../compile/followed';
import { createTextTest } from '../compile/mentions';
import { Modules } from '../engine/modules';
import type { Answers } from '../engine/modules/cache';
import type { Plan, Source, Transform } from '../engine/plan';
import { describeError, positionOf, selectProblems, type Finding } from '../engine/plan/findings';
import { InputError } from '../options/check';
import { findModeWarning } from '../options/modes';
import type { Settings } from '../options/settings';
import { formatPosition } from '../options/text-file';
import { TRANSFORMS } from '../transforms';
import { inlineLateDev, isForeignDev } from '../transforms/dev';
import { guardDevOnlyHooks } from '../transforms/dev-only';
import { foldFlags } from '../transforms/flags';
import { findAddedWords } from './added-words';
import {
  createHost,
  createTools,
  loadedPlugins,
  pluginsBefore,
  visitedTypes,
  watchResolution,
  type BabelApi,
  type File,
} from './host';
import { aliasesOf } from './module-resolver';
import { crawlAll, updateScopes } from './scope';

// Set-ups in which a build could ship the wrong state of a flag without a sign of it.

const NEXT_WARNING =
  'Next.js caches what Babel makes without looking at the flags file, so a switched flag can keep its old value. Take flagfold out of the Babel config, and use withFlagfold from babel-plugin-flagfold/next.';

// Babel sets a plugin up again for each caller and after each edit of its files.
const shownWarnings = new Set<string>();

function warnOnce(message: string | undefined): void {
  if (message === undefined || shownWarnings.has(message)) return;
  shownWarnings.add(message);
  console.warn(`flagfold: ${message}`);
}

function warnAboutSetup(settings: Settings, envName: string, callerName: string | undefined): void {
  if (callerName?.startsWith('next-babel') && settings.flagsFile) warnOnce(NEXT_WARNING);
  warnOnce(
    findModeWarning(settings, envName === 'development' ? 'Set NODE_ENV, or the "mode" option.' : undefined),
  );
}

// React Compiler asks to be listed first, and does all its work as it enters the program.

/** What runs before the compiler has its turn, and what runs after it. */
interface Turns {
  readonly before: readonly Transform[];
  readonly after: readonly Transform[];
}

const hasReactCompiler = (file: File): boolean =>
  loadedPlugins(file).some(({ key }) => key === 'react-forget');

/**
 * Flags must be folded before the compiler memoises them, or `prune` no longer sees what they decide. A hook must be
 * guarded after it, since it skips a component that calls a hook under a condition.
 */
function turnsAroundCompiler({ dev, devOnly }: Settings): Turns {
  if (dev.type === 'BooleanLiteral' || devOnly.length === 0) return { before: TRANSFORMS, after: [] };
  return {
    before: TRANSFORMS.filter((transform) => transform !== guardDevOnlyHooks),
    after: [guardDevOnlyHooks],
  };
}

const codeFrameError = (file: File, node: Node, message: string): Error =>
  file.buildCodeFrameError(node, message, Error);

function throwFirstError(findings: readonly Finding[], file: File): void {
  const [error] = selectProblems(findings, 'error');
  if (error)
    throw Object.assign(codeFrameError(file, error.node, `flagfold: ${error.message}`), {
      loc: error.node.loc?.start,
    });
}

function printWarnings(findings: readonly Finding[], file: File): void {
  for (const { node, message } of selectProblems(findings, 'warn')) {
    const position = formatPosition({ file: file.opts.filename ?? 'unknown file', ...positionOf(node) });
    console.warn(`flagfold: ${position}: ${codeFrameError(file, node, message).message}`);
  }
}

function apply(plan: Plan, program: NodePath<Program>): void {
  const editor = applyPlan(plan);
  const { globals } = plan.references.scan;
  if (plan.shadowingLocals.size > 0) crawlAll(program);
  else updateScopes(program, editor, (name) => globals.get(name)?.map(({ place }) => place.node) ?? []);
}

export function createPlugin(api: BabelApi, options: unknown, folder: string): PluginObj {
  api.assertVersion('^7.22.0 || ^8.0.0-0');
  const host = createHost(api, folder);
  const tools = createTools(api);
  const settings = loadSettings(tools, options, host);
  const isMentionedIn = createTextTest(settings);
  const answers: Answers = new Map();
  const callerName = api.caller((caller) => caller?.name);
  const isOurCaller = callerName === CALLER_NAME;
  if (settings.flagTargets.length > 0) watchResolution(api, folder);
  if (!isOurCaller) warnAboutSetup(settings, host.envName, callerName);

  function run(program: NodePath<Program>, file: File, transforms: readonly Transform[]): void {
    try {
      if (transforms.length > 0 || isOurCaller) compile(program, file, transforms);
    } catch (error) {
      // Babel puts the file's name before the message.
      throw error instanceof RangeError ? new InputError(describeError(error)) : error;
    }
  }

  function compile(program: NodePath<Program>, file: File, transforms: readonly Transform[]): void {
    const modules = new Modules({ ...tools, applyAliases: aliasesOf(loadedPlugins(file), folder) }, answers);
    const shared = { t: api.types, parse: host.parse, settings, modules };
    const source: Source = {
      ...shared,
      followed: createFollowed(shared),
      filename: file.opts.filename ?? undefined,
      isDeclaredScript: file.opts.sourceType === 'script',
      comments: file.ast.comments,
      jsxSettings: () => loadedPlugins(file).map((plugin) => plugin.options),

      uniqueName: (hint) => program.scope.generateUid(hint),
    };
    const plan = transforms.length > 0 ? planFile(source, program.node, transforms) : undefined;
    if (plan && transforms.includes(foldFlags)) (file.ast as InspectedFile).flagfoldInspect?.(plan);
    const findings = plan?.findings ?? [];
    if (isOurCaller) (file.metadata.flagfold ??= []).push({ settings, findings });
    else throwFirstError(findings, file);
    if (plan && !plan.isEmpty) apply(plan, program);
    if (!isOurCaller) printWarnings(findings, file);
  }

  /** The text says what the AST holds, unless the AST was handed in ready-made. */
  const isMentioned = (file: File): boolean =>
    !file.code || isMentionedIn(file.code) || isMentionedIn(Object.keys(file.scope.globals).join());

  /** Whether an earlier plugin has already had its turn, and so may have added uses that the text does not show. */
  const followsAnother = (file: File): boolean =>
    pluginsBefore(file, post)?.some(({ pre, visitor }) => pre ?? visitor.Program?.enter) ?? true;

  const mayHaveUse = (file: File): boolean =>
    isMentioned(file) ||
    (followsAnother(file) && isMentionedIn(findAddedWords(api.types, file.path.node, file.code)));

  // Each instance has a `post` function of its own, so it also finds this instance in Babel's list of plugins.
  function post(this: PluginPass, babelFile: unknown): void {
    const file = babelFile as File;
    // An earlier plugin's visitors run after our Program visitor, and may have written `__DEV__` since.
    const hasLateWriter = pluginsBefore(file, post)?.some(
      (plugin) => plugin.key !== 'flagfold' && visitedTypes(plugin).length > 0,
    );
    if (hasLateWriter && containsNode(api.types, file.path.node, isForeignDev))
      run(file.path, file, [inlineLateDev]);
  }

  const { before, after } = turnsAroundCompiler(settings);
  return {
    name: 'flagfold',
    pre(babelFile) {
      const file = babelFile as File;
      if (hasReactCompiler(file)) run(file.path, file, isMentioned(file) ? before : []);
    },
    post,
    visitor: {
      Program: {
        enter(program, pass) {
          const file = pass.file as File;
          if (!hasReactCompiler(file)) run(program, file, mayHaveUse(file) ? TRANSFORMS : []);
        },
        exit(program, pass) {
          const file = pass.file as File;
          if (after.length > 0 && hasReactCompiler(file) && isMentioned(file)) run(program, file, after);
        },
      },
    },
  };
}
