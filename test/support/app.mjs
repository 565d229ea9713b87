// A small project with a config file, for the tests of the command.
import { makeProject } from './projects.mjs';

export const IMPORT = "import { isEnabled } from './flags';\n";
export const CONFIG = {
  import: { module: './src/flags', name: 'isEnabled' },
  features: './flags.json',
  prune: true,
};

export const makeApp = (files, options, packages) =>
  makeProject(
    {
      'package.json': { name: 'app' },
      'flagfold.config.json': { ...CONFIG, ...options },
      'flags.json': { on: true, off: false },
      'src/flags.ts': 'export const isEnabled = (name: string) => ask(name);\n',
      ...files,
    },
    packages,
  );
