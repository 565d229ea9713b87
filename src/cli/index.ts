#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import fs from 'node:fs';
import { InputError } from '../options/check';
import { packageFile, realPath } from '../util/paths';
import { check } from './commands/check';
import { decode } from './commands/errors-decode';
import { extract } from './commands/errors-extract';
import { checkGate, encodeGateFile } from './commands/gate';
import { init } from './commands/init';
import { list } from './commands/list';
import { retire } from './commands/retire';
import { types } from './commands/types';
import { verify } from './commands/verify';
import { describeOutputError, printError, Status } from './output';

// Imports resolve to real paths, and on Windows the working folder may be another name for one.
process.chdir(realPath('.'));

const manifest = fs.readFileSync(packageFile('package.json'), 'utf8');

const program = new Command('flagfold')
  .description('Lists, checks, verifies and retires feature flags, and keeps error codes and gates.')
  .version((JSON.parse(manifest) as { version: string }).version)
  .option(
    '--config-file <file>',
    "the Babel config or flagfold.config.json to read, in place of the project's own",
  )
  .option('--mode <mode>', "the mode, in place of the config's")
  .addHelpText('after', '\nExit status: 0 fine, 1 findings, 2 could not run.')
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

/** Declares a command. `run` gets its arguments and then its options, and gives the exit status. */
function command<Args extends unknown[]>(
  parent: Command,
  usage: string,
  description: string,
  run: (...args: Args) => Status | Promise<Status>,
): Command {
  const self = parent.command(usage).description(description);
  return self.action(async () => {
    const args: unknown[] = self.processedArgs;
    process.exitCode = await run(...([...args, self.optsWithGlobals()] as Args));
  });
}

command(program, 'init [function]', 'write flagfold.config.json and a flags file', init).option(
  '--module <module>',
  'the module that exports the flag function',
);
command(program, 'list [paths...]', 'show each feature, its states and its uses', list).option(
  '--json',
  'print JSON',
);
command(program, 'check [paths...]', 'report every problem, for CI', check)
  .option('--strict', 'fail on warnings too')
  .option('--json', 'print JSON');
command(program, 'verify <folders...>', 'fail if a finished build holds a disabled feature', verify)
  .option('--require [names...]', 'fail unless these features, or all disabled ones, are absent')
  .option('--strict', 'fail on warnings too')
  .option('--json', 'print JSON');
command(program, 'retire [names...]', 'take finished flags out of the source', retire)
  .addOption(new Option('--as <state>', 'the state that stays').choices(['enabled', 'disabled']))
  .addOption(new Option('--value <value>', 'the value that stays, as JSON or as plain text').conflicts('as'))
  .option('--expired', 'retire every expired flag')
  .option('--write', 'change the files, in place of printing a diff')
  .option('--delete-files', 'also delete the files that lose their last importer')
  .option('--json', 'print JSON');
command(program, 'types', 'declare __DEV__, the defines and the features for TypeScript', types).option(
  '--out <file>',
  'write to a file',
);

const errors = program.command('errors').description('keep and read error codes');
command(errors, 'extract [paths...]', 'add new messages to the codes file', extract);
command(errors, 'decode [text...]', 'explain a code, message or stack trace (or standard input)', decode);

const gate = program.command('gate').description('make and test allow-lists');
command(
  gate,
  'encode <file>',
  'encode a JSON array, or one id a line ("-" is standard input)',
  encodeGateFile,
).option('--false-positive-rate <rate>', 'the share of other ids that pass as well', '0.01');
command(gate, 'check <gate> <id>', 'say whether an id passes', checkGate);

// A reader that stops early, as in `flagfold list | head`, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  printError(describeOutputError(error));
  process.exit(Status.couldNotRun);
});
// There is nowhere left to report this.
process.stderr.on('error', () => {});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? Status.fine : Status.couldNotRun;
    return;
  }
  printError(error instanceof InputError ? error.reason : ((error as Error).message ?? String(error)));
  process.exitCode = Status.couldNotRun;
});
