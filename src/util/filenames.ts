// What can be told from the text of a path alone.
import path from 'node:path';

export const SCRIPT = /\.[cm]?[jt]sx?$/;
/** In the order in which an import without one tries them. */
export const SCRIPT_EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs'];
export const TYPESCRIPT = /\.[cm]?tsx?$/;

export const withSlashes = (file: string): string => file.replaceAll(path.sep, '/');

/** The path without a script's extension. */
export const stemOf = (file: string): string => file.replace(SCRIPT, '');
