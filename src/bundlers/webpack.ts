import { entryFor } from './entry';

export = entryFor<{ apply(compiler: unknown): void }>('webpack');
