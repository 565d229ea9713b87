import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['**/dist', '**/build', '__fixtures__', 'test/prune/found-by-fuzzing']),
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

  { files: ['examples/**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['examples/**'],
    languageOptions: { globals: { __DEV__: 'readonly', __FLAGFOLD_FEATURES__: 'readonly' } },
  },
);
