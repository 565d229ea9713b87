import { entryFor } from './entry';

export = entryFor<{ name: string }[]>('vite');
