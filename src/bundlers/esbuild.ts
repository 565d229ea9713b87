import { createEntry } from './entry';
import { esbuildPlugin } from './esbuild-plugin';

export = createEntry((options): { name: string; setup(build: unknown): Promise<void> } =>
  esbuildPlugin(options),
);
