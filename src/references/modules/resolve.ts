// Finds the file behind a specifier, as bundlers and tsc do.
import type * as EnhancedResolve from 'enhanced-resolve';
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { isRelative } from '../../options/modules';
import { tsconfigsAt, type Tsconfig } from '../../options/tsconfig';
import type { Memory } from './memory';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'];

// Most files follow no import, and then the resolver is never loaded.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const loadResolver = (): typeof EnhancedResolve => require('enhanced-resolve') as typeof EnhancedResolve;

const NOT_THERE = Object.assign(new Error('There is no such file.'), { code: 'ENOENT' });

function statOrThrow(file: string): fs.Stats {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats) throw NOT_THERE;
  return stats;
}

// Most files that the resolver asks for are not there, and making an error for each takes most of its time.
const FILE_SYSTEM = {
  readdirSync: fs.readdirSync,
  readlinkSync: fs.readlinkSync,
  statSync: statOrThrow,
  readFileSync: (file: string): Buffer => (statOrThrow(file), fs.readFileSync(file)),
};

const createResolver = (configFile: string | undefined): EnhancedResolve.Resolver =>
  loadResolver().ResolverFactory.createResolver({
    fileSystem: FILE_SYSTEM as unknown as EnhancedResolve.FileSystem,
    useSyncFileSystemCalls: true,
    // Following links here would make each answer depend on every folder above the file.
    symlinks: false,
    extensions: EXTENSIONS,
    extensionAlias: {
      '.js': ['.js', '.ts', '.tsx', '.jsx'],
      '.jsx': ['.jsx', '.tsx'],
      '.mjs': ['.mjs', '.mts'],
      '.cjs': ['.cjs', '.cts'],
    },
    conditionNames: ['import', 'module', 'require'],
    mainFields: ['module', 'main'],
    tsconfig: configFile !== undefined && { configFile, references: [] },
  });

export const tsconfigsFor = (memory: Memory, folder: string): Tsconfig[] =>
  memory.remember(`tsconfig\0${folder}`, () => tsconfigsAt(folder, memory.watch));

function resolveWith(
  memory: Memory,
  configFile: string | undefined,
  specifier: string,
  folder: string,
): string | undefined {
  const resolver = memory.remember(`resolver\0${configFile}`, () => createResolver(configFile));
  const reads = { add: memory.watch };
  let found: string | undefined;
  // With synchronous file calls, the callback has run by the time that this returns.
  resolver.resolve(
    {},
    folder,
    specifier,
    { fileDependencies: reads, missingDependencies: reads },
    (_, file) => {
      found = file || undefined;
    },
  );
  if (!found || !fs.existsSync(found)) return undefined;
  memory.watch(found);
  return fs.realpathSync.native(found);
}

/** The real path of the file that `specifier` means in `folder`. */
export const resolveFile = (memory: Memory, specifier: string, folder: string): string | undefined =>
  memory.remember(`resolve\0${folder}\0${specifier}`, () => {
    if (isBuiltin(specifier) && specifier.startsWith('node:')) return undefined;
    if (isRelative(specifier) || path.isAbsolute(specifier))
      return resolveWith(memory, undefined, specifier, folder);
    const config = tsconfigsFor(memory, folder).find(
      ({ compilerOptions }) => compilerOptions.paths ?? compilerOptions.baseUrl,
    );
    // A config that the resolver refuses must not hide the packages.
    return (
      (config && resolveWith(memory, config.file, specifier, folder)) ??
      resolveWith(memory, undefined, specifier, folder)
    );
  });
