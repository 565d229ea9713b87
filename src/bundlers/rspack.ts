import { entryOf } from './entry';
import { webpackPlugin } from './webpack-plugin';

export = entryOf((options): { apply(compiler: unknown): void } => webpackPlugin(options));
