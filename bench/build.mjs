// A minified production build. As a script, in a process of its own: node build.mjs Vite|esbuild ENTRY [OPTIONS]
import path from 'node:path';

export async function buildWith(bundler, entry, options) {
  const name = bundler.toLowerCase();
  const { build } = await import(name);
  const plugins = options
    ? [(await import(`babel-plugin-flagfold/${name}`)).default(JSON.parse(options))]
    : [];
  if (name === 'vite')
    await build({
      ...{ root: path.dirname(entry), configFile: false, logLevel: 'error', plugins },
      build: {
        write: false,
        rolldownOptions: { input: entry, external: /^[@\w]/, preserveEntrySignatures: 'strict' },
      },
    });
  else
    await build({
      ...{ bundle: true, minify: true, packages: 'external', write: false, format: 'esm', logLevel: 'error' },
      ...{ absWorkingDir: path.dirname(entry), entryPoints: [entry], plugins },
    });
}

if (process.argv[1] === import.meta.filename) await buildWith(...process.argv.slice(2));
