import { createEntry } from './entry';
import { webpackPlugin } from './webpack-plugin';

export = createEntry((options): { apply(compiler: unknown): void } => webpackPlugin(options));
