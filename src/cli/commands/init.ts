// flagfold init: writes a config and a flags file under which the build folds no flag yet.
import fs from 'node:fs';
import { InputError } from '../../options/check';
import { CONFIG_FILE } from '../../options/config-file';
import { forShell, quote } from '../../options/quoting';
import type { Candidate } from '../../project/candidates';
import { proposeConfig } from '../../project/first-config';
import { count, openProject, print, printableLines, Status } from '../output';
import { reportFailures } from '../problems';
import { adviceFor } from '../setup-advice';

const FLAGS_FILE = 'flags.json';
const SCHEMAS = './node_modules/babel-plugin-flagfold';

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
  const hasFlagsFile = fs.existsSync(FLAGS_FILE);
  const project = openProject({});
  const { target, others, names, followed, hasComputedName, failures } = await proposeConfig(
    project,
    { ...options, name },
    hasFlagsFile ? FLAGS_FILE : {},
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
      ...(hasComputedName && { onComputedName: 'warn' }),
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
    adviceFor(project),
  ];
  print(printableLines(report.join('\n')));
  return reportFailures(failures);
}
