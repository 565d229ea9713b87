// One plugin for every bundler, through unplugin.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { createUnplugin, type UnpluginOptions } from 'unplugin';
import { SCRIPT } from '../compile/standalone';
import { Compiler, type Build, type Context } from './compiler';
import type { Output } from './printing';

const SCRIPT_ID = /\.[cm]?[jt]sx?(\?|$)/;
/** How Vite names a script that stands inside a page. */
const INLINE_SCRIPT_ID = /\?html-proxy&.*\.js$/;
const VUE_ID = /\.vue(\?|$)/;

const fileOf = (id: string): string => id.replace(/\?.*/, '');

/** The component itself, or its script: not its style or template. */
const isVueScript = (id: string): boolean => fileOf(id).endsWith('.vue') && !/[?&]type=(?!script)/.test(id);

/** Neither esbuild nor Rolldown has a mode, but a build that defines NODE_ENV has said which it means. */
const modeFromDefine = (define: Record<string, string> | undefined): string | undefined =>
  /^(["'`])(.+)\1$/.exec(define?.['process.env.NODE_ENV'] ?? '')?.[2];

export const unplugin = createUnplugin<unknown, true>((options, meta) => {
  let compiler: Compiler;
  let name = 'flagfold';
  const start = (build: Build): void => void (compiler = new Compiler(options, build));
  const wants = (id: string): boolean => !id.startsWith('\0') && compiler.wants(fileOf(id));

  if (meta.framework === 'webpack') {
    const { context, options: config } = meta.webpack.compiler;
    start({ folder: context, mode: config.mode === 'none' ? undefined : (config.mode ?? 'production') });
    // webpack finds a loader's options, and its cached results, by this name.
    const identity = JSON.stringify([options, compiler!.mode]);
    name += `-${createHash('sha256').update(identity).digest('hex').slice(0, 8)}`;
  }

  function transform(this: Context, code: string, id: string): Output | undefined {
    if (!compiler.isMentionedIn(code)) return undefined;
    if (isVueScript(id) && /^\s*</.test(code))
      return void this.error('List flagfold after the plugin that compiles .vue files.');
    return compiler.compile(this, code, fileOf(id));
  }

  // First, so that it sees the source as it was written.
  const scripts: UnpluginOptions = {
    name,
    enforce: 'pre',
    transformInclude: (id) => (SCRIPT.test(fileOf(id)) || INLINE_SCRIPT_ID.test(id)) && wants(id),
    transform: { filter: { id: SCRIPT_ID }, handler: transform },
    vite: {
      configResolved({ configFile, root, mode, plugins }) {
        start({ folder: configFile ? path.dirname(configFile) : root, mode });
        moveAfterVue(plugins as { name: string }[], components);
      },
    },
    rollup: { options: () => start({}) },
    rolldown: {
      options: ({ cwd, transform }) => start({ folder: cwd, mode: modeFromDefine(transform?.define) }),
    },
    esbuild: {
      onLoadFilter: SCRIPT,
      // By extension, as the build has configured it.
      loader: 'default',
      config: ({ absWorkingDir, define, minify }) =>
        start({ folder: absWorkingDir, mode: modeFromDefine(define) ?? (minify ? 'production' : undefined) }),
    },
  };

  // After Vue's compiler: only then does a script show which of its names the template uses.
  const components: UnpluginOptions = {
    name: `${name}:vue`,
    transformInclude: (id) => isVueScript(id) && wants(id),
    transform: { filter: { id: VUE_ID }, handler: transform },
  };

  return meta.framework === 'esbuild' ? [scripts] : [scripts, components];
});

/** Vite's `post` stage would be too late: it comes after Vite has replaced `process.env.NODE_ENV`. */
function moveAfterVue(plugins: { name: string }[], plugin: { name: string }): void {
  const own = plugins.indexOf(plugin);
  const vue = plugins.findIndex(({ name }) => name === 'vite:vue');
  if (own >= 0 && own < vue) plugins.splice(vue, 0, ...plugins.splice(own, 1));
}
