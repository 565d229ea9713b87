import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// Imports run one way: a folder may use only the layers listed before its own.
const LAYERS = [
  ['runtime'],
  ['tree'],
  ['options'],
  ['references'],
  ['transforms', 'prune'],
  ['cli', 'bundlers'],
];
const oneWayImports = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const forbidden = LAYERS.slice(depth)
      .flat()
      .filter((other) => other !== folder);
    const isEntry = depth === LAYERS.length - 1;
    const regex = `^\\.\\./(${[...forbidden, ...(isEntry ? [] : ['index', 'compile'])].join('|')})(/|$)`;
    return {
      files: [`src/${folder}/**`],
      rules: { 'no-restricted-imports': ['error', { patterns: [{ regex }] }] },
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
