// flagfold init: writes a config that keeps what an older plugin did, and a flags file that folds no flag yet.
import fs from 'node:fs';
import { InputError } from '../../options/check';
import { CONFIG_FILE } from '../../options/config-file';
import type { FlagTarget } from '../../options/types';
import { quote } from '../../util/quoting';
import { findFlags, findMatches, type FoundFlags, type Matches } from '../init/first-config';
import { findOldPlugins, WEBPACK_PLUGIN, type OldPlugin } from '../init/old-plugins';
import { adviceFor, buildsWithTsdx } from '../init/setup-advice';
import { count, openProject, print, printableLines, type Status } from '../output';
import { reportFailures } from '../problems';

const FLAGS_FILE = 'flags.json';
const SCHEMAS = './node_modules/babel-plugin-flagfold';

/** Creates all the files, or none. */
function create(files: Record<string, object | undefined>): void {
  const made: string[] = [];
  for (const [file, content] of Object.entries(files)) {
    if (!content) continue;
    try {
      fs.writeFileSync(file, `${JSON.stringify(content, null, 2)}\n`, { flag: 'wx' });
      made.push(file);
    } catch (error) {
      const isOthers = (error as NodeJS.ErrnoException).code === 'EEXIST';
      for (const each of isOthers ? made : [...made, file]) fs.rmSync(each, { force: true });
      throw new InputError(`cannot write ${file}: ${(error as Error).message}. Nothing was written.`);
    }
  }
}

const describeTarget = (target: FlagTarget): string =>
  'module' in target
    ? `${quote(target.name ?? 'default')} from ${quote(target.module)}`
    : `${quote(target.anywhere)} anywhere`;

/** A line that ends in the names, or none where there are no names. */
const listing = (start: string, names: readonly string[]): string[] =>
  names.length > 0 ? [`${start}: ${names.map(quote).join(', ')}.`] : [];

function describeFlags(
  { targets, others, names, valued, untested }: FoundFlags,
  hasFlagsFile: boolean,
): string[] {
  const runnersUp = others
    .slice(0, 3)
    .flatMap(({ targets: list, names: own, files }) =>
      list.map(
        (target) =>
          `  ${JSON.stringify(target)}   // ${count(own.size, 'name')} in ${count(files.size, 'file')}`,
      ),
    );
  return [
    `Wrote ${CONFIG_FILE}, for ${targets.map(describeTarget).join(',\n  and ')}.`,
    ...(targets.length > 1
      ? ['Check that each of these follows the flag alone, and take out any that does not.']
      : []),
    hasFlagsFile
      ? [`Kept ${FLAGS_FILE}.`, ...listing('Add these features to it', names)].join(' ')
      : `Wrote ${FLAGS_FILE}, with ${count(names.length, 'dynamic feature')}. Set one to "enabled" or "disabled" to fold it.`,
    ...listing('These are not used as booleans, so they need a { "value": … } instead', valued),
    ...listing('No use shows whether these are booleans, or need a value too', untested),
    ...(runnersUp.length > 0
      ? [
          '',
          'If one of these reads flags too, add it to "import". "flagfold check" then lists its features:',
          ...runnersUp,
        ]
      : []),
  ];
}

const describeOldPlugin = ({ name, places, obstacle }: OldPlugin): string =>
  [
    obstacle === undefined
      ? `The config takes over from ${name}. Remove that plugin${name === WEBPACK_PLUGIN ? '' : ', and list "flagfold" once where Babel had it'}:`
      : `The options of ${name} were not taken over: ${obstacle} Move them as docs/migration.md shows, and then remove it:`,
    ...places,
  ].join('\n  ');

const BEFORE_REMOVING =
  'docs/migration.md lists where flagfold differs. These options hold wherever flagfold runs: if an old plugin ran only in some builds, move its options to a "flagfold" entry for those.';

function describeMatches({ uses, changed }: Matches, hasFeatures: boolean): string {
  const files = count(changed.length, 'file');
  if (!hasFeatures) return `The config changes ${files}.`;
  const changes = `As it stands, it changes ${files}.`;
  return uses.length > 0
    ? `The config matches ${count(uses.length, 'use')} of features in ${count(new Set(uses).size, 'file')}. ${changes}`
    : `The config matches no use of a feature, so no flag will fold. Check "import" and the features. ${changes}`;
}

export async function init(name: string | undefined, { module }: { module?: string }): Promise<Status> {
  if (fs.existsSync(CONFIG_FILE))
    throw new InputError(`${CONFIG_FILE} is there already, and init never overwrites a file.`);
  const hasFlagsFile = fs.existsSync(FLAGS_FILE);
  const project = openProject({});
  const { files } = project.list('.');
  const { plugins, options } = findOldPlugins(files, project.modules, buildsWithTsdx('.'));
  const hasOptions = plugins.some(({ obstacle }) => obstacle === undefined);
  const isNamed = name !== undefined || module !== undefined;
  const checked = isNamed ? [] : (await findMatches(project, {})).changed;
  const flags =
    options.features && !isNamed
      ? undefined
      : await findFlags(project, { name, module }, hasFlagsFile ? FLAGS_FILE : {}, hasOptions && !isNamed);
  if (!flags && (isNamed || !hasOptions) && checked.length === 0) {
    const problem = `found no imported ${name ? quote(name) : 'flag function'} that is called with a name. Say which it is, as in "flagfold init isEnabled --module ./src/flags".`;
    throw new InputError(
      isNamed || plugins.length === 0 ? problem : plugins.map(describeOldPlugin).join('\n'),
    );
  }

  const features = {
    ...Object.fromEntries(flags?.names.map((each) => [each, 'dynamic']) ?? []),
    ...(options.features as object | undefined),
  };
  const targets = [...((options.import ?? []) as FlagTarget[]), ...(flags?.targets ?? [])];
  create({
    [FLAGS_FILE]:
      flags && !hasFlagsFile ? { $schema: `${SCHEMAS}/flags.schema.json`, ...features } : undefined,
    [CONFIG_FILE]: {
      $schema: `${SCHEMAS}/config.schema.json`,
      ...options,
      import: targets.length > 1 ? targets : targets[0],
      ...(flags && {
        followExports: flags.followed.length > 0 ? flags.followed : undefined,
        features: `./${FLAGS_FILE}`,
        onComputedName: flags.hasComputedName ? 'warn' : undefined,
        prune: true,
      }),
    },
  });
  const matches = await findMatches(project, { config: `./${CONFIG_FILE}` });
  // flagfold takes the place of a Babel plugin, and then the build needs nothing more.
  const hasPlace = plugins.some(
    (old) => old.name !== WEBPACK_PLUGIN && old.places.some((place) => !/package\.json:/.test(place)),
  );
  const paragraphs = [
    flags
      ? describeFlags(flags, hasFlagsFile).join('\n')
      : `Wrote ${CONFIG_FILE}${hasOptions ? '' : ', with no flags: it found none'}.`,
    describeMatches(matches, !!flags || 'features' in options),
    ...(hasOptions ? [BEFORE_REMOVING] : []),
    ...plugins.map(describeOldPlugin),
    ...(hasPlace && !flags ? [] : [adviceFor(files, flags?.users ?? checked, !flags)]),
  ];
  print(printableLines(paragraphs.join('\n\n')));
  return reportFailures(flags?.failures ?? []);
}
