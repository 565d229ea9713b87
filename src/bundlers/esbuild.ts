import { entryOf } from './entry';
import { esbuildPlugin } from './esbuild-plugin';

export = entryOf((options): { name: string; setup(build: unknown): Promise<void> } => esbuildPlugin(options));
