import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// Imports run one way: a folder may load only the layers listed before its own. Types may come from any.
const LAYERS = [
  ['runtime'],
  ['tree'],
  ['options'],
  ['analysis'],
  ['modules'],
  ['references'],
  ['plan'],
  ['transforms', 'prune'],
  ['compile'],
  ['project'],
  ['retire', 'verify'],
  ['babel'],
  ['cli', 'bundlers'],
];
const oneWayImports = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const forbidden = LAYERS.slice(depth)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})(/|$)`, allowTypeImports: true }];
    return {
      files: [`src/${folder}/**`],
      rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
    };
  }),
);

export default defineConfig(
  globalIgnores(['**/dist', '**/build', '__fixtures__']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }],
    },
  },
  oneWayImports,
  { files: ['examples/**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['examples/**'],
    languageOptions: { globals: { __DEV__: 'readonly', __FLAGFOLD_FEATURES__: 'readonly' } },
  },
);
