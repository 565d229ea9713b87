// The two plugins that Vite, Rollup and Rolldown share.
import { cached } from '../util/collections';
import { SCRIPT, TYPESCRIPT } from '../util/filenames';
import {
  compileComponent,
  Compiler,
  COMPONENT_ID,
  fileOfModuleId,
  isComponentCode,
  type BuildMessage,
  type Compiled,
  type Context,
} from './compiler';
import type { SourceMap } from './maps';
import { Setup, type BuildInfo } from './setup';
import { insertAfterTypescript2 } from './type-checkers';

export interface PluginContext {
  readonly meta: { readonly watchMode?: boolean; readonly rolldownVersion?: string };
  readonly environment?: { readonly name: string };
  addWatchFile(file: string): void;
  warn(message: BuildMessage | string): void;
  error(message: BuildMessage): never;
  resolve(specifier: string, importer: string): Promise<{ id: string; external?: unknown } | null>;
}

export interface Plugin {
  readonly name: string;
  readonly [hook: string]: unknown;
}

export interface Start extends BuildInfo {
  readonly isWatching: boolean;
  /** The bundler's settings that may name a JSX factory. */
  readonly jsx: unknown;
  readonly wantsMaps?: boolean;
}

type TransformResult = { code?: string; map?: SourceMap | { mappings: '' } | null; meta: object } | undefined;

const SCRIPT_ID = /\.[cm]?[jt]sx?(\?|$)/;
/** How Vite names a script inside a page. */
const INLINE_SCRIPT_ID = /\?html-proxy&.*\.js$/;

const isScript = (id: string): boolean => SCRIPT.test(fileOfModuleId(id)) || INLINE_SCRIPT_ID.test(id);

export class RollupPlugins {
  /** Goes first, so that it sees the source as it was written. */
  readonly scripts: Plugin;
  readonly components: Plugin;
  private readonly filters: { id: RegExp; code?: RegExp }[] = [{ id: SCRIPT_ID }, { id: COMPONENT_ID }];
  /** Vite's client and server resolve imports differently. */
  private readonly resolved = new Map<string | undefined, Context['resolved']>();
  private build!: Start;
  private compiler!: Compiler;
  private hasWarned = false;
  private hasLateTurn = false;
  /** In watch mode, the modules whose result depends on each file. */
  readonly dependents = new Map<string, Set<string>>();
  /** Another instance does this one's work. */
  isDuplicate = false;

  /** `hooks` are added to the plugin for one bundler. One of them must call `start`. */
  constructor(
    private readonly options: unknown,
    hooks: object,
  ) {
    const transformWith = (isOurs: (id: string) => boolean, filter: object | undefined): object => {
      const transform = this.transform.bind(this);
      return {
        filter,
        handler(this: PluginContext, code: string, id: string) {
          return isOurs(id) && !id.startsWith('\0') ? transform(this, code, id) : undefined;
        },
      };
    };
    const begin = this.begin.bind(this);
    this.scripts = {
      name: 'flagfold',
      enforce: 'pre',
      transform: transformWith((id) => isScript(id) && !this.waitsForTypes(id), this.filters[0]),
      buildStart(this: PluginContext, { plugins }: { plugins?: Plugin[] }) {
        begin(this, plugins ?? []);
      },
      watchChange: () => this.resolved.clear(),
      ...hooks,
    };
    const afterTypes = {
      name: 'flagfold:after-types',
      transform: transformWith((id) => this.waitsForTypes(id), this.filters[0]),
    };
    this.components = {
      name: 'flagfold:components',
      transform: transformWith(isComponentCode, this.filters[1]),
      options: (input: { plugins?: unknown }) => {
        const plugins = insertAfterTypescript2(input.plugins, this.scripts, afterTypes);
        this.hasLateTurn = plugins !== undefined;
        return plugins && { ...input, plugins };
      },
    };
  }

  get setup(): Setup {
    return this.compiler.setup;
  }

  start(build: Start): void {
    // In watch mode, a rebuild with an invalid flags file must still get as far as watching that file.
    const isSame =
      this.build?.isWatching && this.build.folder === build.folder && this.build.mode === build.mode;
    this.build = build;
    if (!isSame) this.compiler = new Compiler(new Setup(this.options, build));
    // The bundler then skips most modules by itself. A filter cannot follow edits of the flags file, though.
    for (const filter of this.filters) filter.code = build.isWatching ? undefined : this.setup.codeFilter;
  }

  private waitsForTypes(id: string): boolean {
    return this.hasLateTurn && TYPESCRIPT.test(fileOfModuleId(id));
  }

  private begin(context: PluginContext, plugins: readonly Plugin[]): void {
    this.resolved.clear();
    if (this.hasWarned) return;
    const { modeWarning } = this.setup;
    this.hasWarned = true;
    if (modeWarning) context.warn(modeWarning);
    const names = plugins.map(({ name }) => name);
    if (names.slice(0, Math.max(0, names.indexOf('flagfold'))).includes('commonjs'))
      context.warn(
        'The commonjs plugin runs first and hides each require() from flagfold, so CommonJS files are not folded. List flagfold before it.',
      );
  }

  private async transform(bundler: PluginContext, code: string, id: string): Promise<TransformResult> {
    const { setup, build } = this;
    const file = fileOfModuleId(id);
    if (this.isDuplicate || !setup.wants(file)) return undefined;
    const context: Context = {
      watch: (other, exists) => {
        if (!build.isWatching || !exists || other.includes('node_modules')) return;
        bundler.addWatchFile(other);
        cached(this.dependents, other, () => new Set<string>()).add(id);
      },
      warn: (message) => bundler.warn(message),
      resolve: async (specifier, importer) => {
        const found = await bundler.resolve(specifier, importer);
        return found && !found.external ? found.id : undefined;
      },
      resolved: cached(this.resolved, bundler.environment?.name, (): Context['resolved'] => new Map()),
      jsxSettings: () => build.jsx,
    };
    // For every module, since a new feature's name may turn its text into a use.
    if (build.isWatching) for (const [other, exists] of setup.files) context.watch(other, exists);
    let output: Compiled | undefined;
    try {
      if (build.isWatching) setup.refresh();
      if (!setup.concerns(file, code)) return undefined;
      output = await (isScript(id)
        ? this.compiler.compile(context, code, file)
        : compileComponent(this.compiler, context, code, id));
    } catch (error) {
      const { message, loc } = error as BuildMessage;
      bundler.error({ message, loc });
    }
    const meta = { flagfold: true };
    return output
      ? { code: output.code, map: build.wantsMaps === false ? { mappings: '' } : output.map(), meta }
      : { meta };
  }
}

/** Neither esbuild nor Rolldown has a mode, but a build that defines NODE_ENV has said which it means. */
export const modeFromDefine = (define: Record<string, string> | undefined): string | undefined =>
  /^(["'`])(.+)\1$/.exec(define?.['process.env.NODE_ENV'] ?? '')?.[2];
