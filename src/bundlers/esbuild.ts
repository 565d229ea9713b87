import { entryFor } from './entry';

export = entryFor<{ name: string; setup(build: unknown): Promise<void> }>('esbuild');
