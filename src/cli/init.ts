// flagfold init: writes a config and a flags file under which the build folds no flag yet.
import fs from 'node:fs';
import { planFile } from '../compile';
import { patternsOfTarget, testFor } from '../compile/mentions';
import { settingsFrom, sourceOf } from '../compile/standalone';
import { InputError, quote } from '../options/check';
import { CONFIG_FILE } from '../options/config-file';
import { keywordOf, readPattern } from '../options/patterns';
import type { Settings } from '../options/settings';
import type { Plan } from '../plan';
import { Candidates, FLAG_WORD, type Candidate } from '../project/candidates';
import { BOTH_WAYS, importedUsesOf, pathFromConfig } from '../project/exports';
import { readSource } from '../project/files';
import { isTest } from '../project/orphans';
import { failureOf, parseFile, Reader, type Diagnostic } from '../project/reader';
import { isSource, listFiles } from '../project/sources';
import { FlagFinder } from '../references/flags';
import { isCallee } from '../tree/syntax';
import { count, forShell, openProject, print, printableLines, Status } from './output';
import { reportFailures } from './problems';
import { adviceFor } from './toolchains';

const FLAGS_FILE = 'flags.json';
const SCHEMAS = './node_modules/babel-plugin-flagfold';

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

async function findCandidates(name: string | undefined): Promise<Candidate[]> {
  const keyword = name && keywordOf(readPattern([], name).path);
  const candidates = new Candidates(keyword);
  const fits = (text: string): boolean =>
    keyword && keyword !== 'default' ? text.includes(keyword) : FLAG_WORD.test(text);
  // Tests call mocks and helpers more often than the product calls its flags.
  await visitSources(
    settingsOf({}),
    fits,
    (plan) => void (isTest('.', plan.source.filename!) || candidates.note(plan)),
  );
  const ranked = candidates.ranked();
  if (ranked.length > 0) return ranked;
  throw new InputError(
    `found no imported ${name ? quote(name) : 'flag function'} that is called with a name. Say which it is, as in "flagfold init isEnabled --module ./src/flags".`,
  );
}

/** The files with an export that a flag would decide, and that the product imports. */
function exportingFilesOf(settings: Settings, users: readonly string[]): string[] {
  const sources = listFiles('.').filter((file) => isSource(file) && !isTest('.', file));
  const files = importedUsesOf(new Map(sources.map((file) => [file, settings])), users, BOTH_WAYS)
    .flatMap(({ through }) => through.filter(({ name }, index) => through[index + 1]?.name !== name))
    .filter(({ file }) => !settings.followed.files.has(file));
  return [...new Set(files.map(({ file }) => pathFromConfig(settings, file)))].sort();
}

const describeCandidate = ({ target, names, files }: Candidate): string =>
  `  flagfold init ${forShell(target.name!)} --module ${forShell(target.module)}   # ${count(names.size, 'name')} in ${count(files, 'file')}`;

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
  const [best, ...others] = options.module === undefined ? await findCandidates(name) : [];
  const module = options.module ?? best!.target.module;
  const target = { module, name: best && !name?.includes('*') ? best.target.name! : (name ?? 'default') };
  const hasFlagsFile = fs.existsSync(FLAGS_FILE);
  const settings = settingsOf({ import: target, features: hasFlagsFile ? FLAGS_FILE : {} });
  const found = new Set<string | undefined>();
  const users = new Set<string>();
  const failures = await visitSources(
    settings,
    testFor([...settings.flagTargets, ...settings.gates].flatMap(patternsOfTarget)),
    (plan) => {
      const finder = new FlagFinder(plan.references, {
        targets: settings.flagTargets,
        isFeature: (each) => !(each in Object.prototype),
      });
      for (const use of finder.find()) {
        if (isCallee(use.place)) continue;
        found.add(use.name);
        users.add(plan.source.filename!);
      }
    },
  );
  const names = [...found]
    .filter((each): each is string => each !== undefined && !settings.features!.has(each))
    .sort();

  const followed = exportingFilesOf(
    settingsOf({
      import: target,
      features: Object.fromEntries([...names, ...settings.features!.keys()].map((each) => [each, null])),
    }),
    [...users],
  );
  const flags = {
    $schema: `${SCHEMAS}/flags.schema.json`,
    ...Object.fromEntries(names.map((each) => [each, 'dynamic'])),
  };
  create({
    [FLAGS_FILE]: hasFlagsFile ? undefined : flags,
    [CONFIG_FILE]: {
      $schema: `${SCHEMAS}/config.schema.json`,
      import: target,
      ...(followed.length > 0 && { followExports: followed }),
      features: `./${FLAGS_FILE}`,
      ...(found.has(undefined) && { onComputedName: 'warn' }),
      prune: true,
    },
  });
  const report = [
    `Wrote ${CONFIG_FILE}, for ${quote(target.name)} from ${quote(target.module)}.`,
    hasFlagsFile
      ? `Kept ${FLAGS_FILE}.${names.length > 0 ? ` Add these features to it: ${names.map(quote).join(', ')}.` : ''}`
      : `Wrote ${FLAGS_FILE}, with ${count(names.length, 'dynamic feature')}. Set one to "enabled" or "disabled" to fold it.`,
    ...(others.length > 0
      ? [
          '',
          'If that is not how you read flags, delete what was written, and try:',
          ...others.slice(0, 3).map(describeCandidate),
        ]
      : []),
    '',
    adviceFor(openProject({})),
  ];
  print(printableLines(report.join('\n')));
  return reportFailures(failures);
}
