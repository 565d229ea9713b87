// flagfold init: writes a config and a flags file under which the build folds no flag yet.
import fs from 'node:fs';
import { planFile } from '../compile';
import { mentionTest } from '../compile/mentions';
import type { Plan } from '../compile/plan';
import { settingsFrom, sourceOf } from '../compile/standalone';
import { InputError, quote } from '../options/check';
import { CONFIG_FILE } from '../options/config-file';
import { isRelative } from '../options/modules';
import { keywordOf, readPattern } from '../options/patterns';
import type { Settings } from '../options/settings';
import type { Target } from '../options/types';
import { readSource } from '../project/files';
import { failureOf, parseFile, Reader, type Diagnostic } from '../project/reader';
import { isSource, listFiles } from '../project/sources';
import { dependenciesOf } from '../project/workspace';
import { finderFor } from '../transforms/flags';
import { noteCalls } from '../transforms/survey';
import { count, openProject, print, printableLines, Status } from './output';
import { reportFailures } from './problems';
import { linesFor } from './toolchains';

const FLAGS_FILE = 'flags.json';
const SCHEMAS = './node_modules/babel-plugin-flagfold';
const USUAL_NAME =
  /\b(is\w*Enabled|(is|has|use|get|check)\w*(Feature|Flag|Gate)\w*|(feature|flag)(Enabled|Flag)?)\b/;

const settingsOf = (options: object): Settings =>
  settingsFrom(
    { config: false, ...options },
    { folder: process.cwd(), envName: 'development', watch: () => {} },
  );

/** Plans each source whose text passes `wants`. Returns the files that could not be read. */
async function visitSources(
  settings: Settings,
  wants: (text: string) => boolean,
  visit: (plan: Plan) => void,
): Promise<Diagnostic[]> {
  const { modules } = new Reader();
  const failures: Diagnostic[] = [];
  const project = openProject({});
  await project.each(listFiles('.').filter(isSource), async (file) => {
    try {
      const text = readSource(file);
      const parsed = wants(text) ? await parseFile(file, text) : undefined;
      if (parsed) planFile(sourceOf(parsed, settings, modules), parsed.ast.program, [visit]);
    } catch (error) {
      failures.push(failureOf(file, error));
    }
  });
  return failures;
}

/** Of the imported functions with a fitting name, the one that is most often passed text. */
async function findTarget(name: string | undefined): Promise<Target> {
  const keyword = name && keywordOf(readPattern([], name).path);
  const fits = (text: string): boolean => (keyword ? text.includes(keyword) : USUAL_NAME.test(text));
  const calls = new Map<string, Target[]>();
  await visitSources(settingsOf({}), fits, (plan) => {
    noteCalls(plan);
    for (const finding of plan.findings) {
      if (finding.kind !== 'call' || !('module' in finding.target)) continue;
      const last = finding.callee.split('.').at(-1)!;
      if (keyword ? last === keyword : fits(last))
        calls.set(last, [...(calls.get(last) ?? []), finding.target as Target]);
    }
  });
  const [targets] = [...calls.values()].sort((a, b) => b.length - a.length);
  // A path resolves in every tool, and an alias may not.
  const target = targets?.find(({ module }) => isRelative(module)) ?? targets?.[0];
  if (target) return name?.includes('*') ? { ...target, name } : target;
  throw new InputError(
    `found no imported ${name ? quote(name) : 'flag function'} that is called with a name. Say which it is, as in "flagfold init isEnabled --module ./src/flags".`,
  );
}

/** Creates all the files, or none. */
function create(files: Record<string, object | undefined>): void {
  const made: string[] = [];
  for (const [file, content] of Object.entries(files)) {
    try {
      if (content) fs.writeFileSync(file, `${JSON.stringify(content, null, 2)}\n`, { flag: 'wx' });
      if (content) made.push(file);
    } catch (error) {
      const isOthers = (error as NodeJS.ErrnoException).code === 'EEXIST';
      for (const each of isOthers ? made : [...made, file]) fs.rmSync(each, { force: true });
      throw new InputError(`cannot write ${file}: ${(error as Error).message}. Nothing was written.`);
    }
  }
}

export async function init(name: string | undefined, options: { module?: string }): Promise<Status> {
  if (fs.existsSync(CONFIG_FILE))
    throw new InputError(`${CONFIG_FILE} is there already, and init never overwrites a file.`);
  const target =
    options.module === undefined
      ? await findTarget(name)
      : { module: options.module, name: name ?? 'default' };
  const hasFlagsFile = fs.existsSync(FLAGS_FILE);
  const settings = settingsOf({ import: target, features: hasFlagsFile ? FLAGS_FILE : {} });
  const found = new Set<string | undefined>();
  const failures = await visitSources(settings, mentionTest(settings), (plan) => {
    for (const use of finderFor(plan, settings).find()) found.add(use.name);
  });
  const names = [...found]
    .filter((each): each is string => each !== undefined && !settings.features!.has(each))
    .sort();

  const flags = {
    $schema: `${SCHEMAS}/flags.schema.json`,
    ...Object.fromEntries(names.map((each) => [each, 'dynamic'])),
  };
  create({
    [FLAGS_FILE]: hasFlagsFile ? undefined : flags,
    [CONFIG_FILE]: {
      $schema: `${SCHEMAS}/config.schema.json`,
      import: target,
      features: `./${FLAGS_FILE}`,
      ...(found.has(undefined) && { onComputedName: 'warn' }),
      prune: true,
    },
  });
  const report = [
    `Wrote ${CONFIG_FILE}, for ${quote(target.name!)} from ${quote(target.module)}.`,
    hasFlagsFile
      ? `Kept ${FLAGS_FILE}.${names.length > 0 ? ` Add these features to it: ${names.map(quote).join(', ')}.` : ''}`
      : `Wrote ${FLAGS_FILE}, with ${count(names.length, 'dynamic feature')}. Set one to "enabled" or "disabled" to fold it.`,
    '',
    linesFor(dependenciesOf('.')),
  ];
  print(printableLines(report.join('\n')));
  return reportFailures(failures);
}
