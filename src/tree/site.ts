export * from './place';
export type { Place as Site } from './place';
