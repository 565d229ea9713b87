// A loader in webpack's style, which Rspack and Turbopack also run.
import path from 'node:path';
import { cached } from '../util/collections';
import { SCRIPT } from '../util/filenames';
import { isInside } from '../util/paths';
import { compileComponent, Compiler, isComponentCode, type BuildMessage, type Context } from './compiler';
import { chainSourceMaps } from './maps';
import { decodeOptions, encodeOptions, Setup, type BuildInfo } from './setup';
import { hasTypeCheck } from './type-checkers';
import { modeOfWebpack, type Handed } from './webpack-plugin';

interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  readonly rootContext: string;
  readonly mode?: string;
  readonly target?: string;
  readonly sourceMap?: boolean;
  readonly loaders?: readonly { readonly path?: string; readonly options?: unknown }[];
  readonly _module?: { readonly type?: string };
  readonly _compilation?: object;
  getOptions(): Partial<Handed>;
  getResolve(options: object): (folder: string, specifier: string) => Promise<string | false>;
  addDependency(file: string): void;
  addMissingDependency(file: string): void;
  emitWarning(warning: Error): void;
  async(): (error: unknown, content?: string | Buffer, map?: object | string) => void;
}

const compilers = new Map<string, Compiler>();
const resolvedByBuild = new WeakMap<object, Context['resolved']>();

/** A message for the user, without our stack. */
const errorOf = ({ message }: BuildMessage): Error =>
  Object.assign(new Error(message), { hideStack: true, stack: '' });

function compilerFor(loader: LoaderContext): Compiler {
  const written = loader.getOptions();
  const json =
    written.$flagfold ??
    encodeOptions({
      options: written,
      build: { folder: loader.rootContext, mode: loader.mode && modeOfWebpack(loader.mode) },
    });
  // Each target may have aliases of its own.
  const key = `${loader.target} ${json}`;
  return cached(compilers, key, () => {
    const { options, build } = decodeOptions(json) as { options: unknown; build: BuildInfo };
    const setup = new Setup(written.$flagfold ? options : written, build);
    if (setup.modeWarning && build.turn !== 'after-types')
      loader.emitWarning(errorOf({ message: setup.modeWarning }));
    return new Compiler(setup);
  });
}

function contextOf(loader: LoaderContext, { root }: BuildInfo): Context {
  return {
    watch(file, exists) {
      if (root !== undefined && !isInside(root, file)) return;
      if (exists) loader.addDependency(file);
      else loader.addMissingDependency(file);
    },
    warn: (message) => loader.emitWarning(errorOf(message)),
    resolve: async (specifier, importer) =>
      (await loader.getResolve({ dependencyType: 'esm' })(path.dirname(importer), specifier)) || undefined,
    resolved: cached(resolvedByBuild, loader._compilation ?? loader, (): Context['resolved'] => new Map()),
    jsxSettings: () => loader.loaders?.map(({ options }) => options),
  };
}

/** A script that is imported for its text, as by `asset/source`, must keep that text. */
const isAsset = ({ _module: module, loaders = [] }: LoaderContext): boolean =>
  /^(asset|json)/.test(module?.type ?? '') ||
  loaders.some(({ path = '' }) => /\b(raw|file|url)-loader\b/.test(path));

async function runLoader(
  loader: LoaderContext,
  content: Buffer,
  earlierMap?: object | string,
): Promise<[string | Buffer, (object | string)?]> {
  const { resourcePath: file, resourceQuery = '' } = loader;
  const isComponent = isComponentCode(file + resourceQuery);
  if (isAsset(loader) || !(isComponent || SCRIPT.test(file))) return [content, earlierMap];
  const compiler = compilerFor(loader);
  const { setup } = compiler;
  const { turn } = setup.build;
  const isOurTurn = !turn || (turn === 'after-types') === hasTypeCheck(loader.loaders ?? []);
  if (!isOurTurn || !setup.wants(file)) return [content, earlierMap];
  const context = contextOf(loader, setup.build);
  try {
    setup.refresh(loader._compilation);
    const code = content.toString();
    if (!setup.concerns(file, code)) return [content, earlierMap];
    const output = await (isComponent
      ? compileComponent(compiler, context, code, file + resourceQuery)
      : compiler.compile(context, code, file));
    return output
      ? [output.code, loader.sourceMap === false ? undefined : chainSourceMaps(output.map(), earlierMap)]
      : [content, earlierMap];
  } finally {
    // For every module, since a new feature's name may turn its text into a use.
    for (const [other, exists] of setup.files) context.watch(other, exists);
  }
}

function flagfoldLoader(this: unknown, content: Buffer, map?: object | string): void {
  const loader = this as LoaderContext;
  const done = loader.async();
  runLoader(loader, content, map).then(
    (result) => done(null, ...result),
    (error: BuildMessage) => done(errorOf(error)),
  );
}

type Loader = (this: unknown, content: Uint8Array, map?: object | string) => void;

// Only the bundler reads `raw`. In the declared type it would allow a named import, which Node cannot give.
export = Object.assign(flagfoldLoader as Loader, { raw: true }) as Loader;
