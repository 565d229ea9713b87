// The pinned tools. They are installed into a temporary folder, and are no devDependencies.
const REACT = ['react@19.3.1', 'react-dom@19.3.1'];

/** Several of the tools need a newer Node than flagfold does. */
export const NODE = '24.16.0';

export const TOOLS = [
  ...REACT,
  '@babel/core@7.29.21',
  '@babel/register@7.29.17',
  '@rollup/plugin-alias@6.1.0',
  '@rollup/plugin-babel@7.2.1',
  '@rollup/plugin-commonjs@29.1.2',
  '@rsbuild/core@2.3.10',
  '@rspack/cli@2.3.7',
  '@rspack/core@2.3.7',
  '@sveltejs/adapter-static@4.0.1',
  '@sveltejs/kit@3.5.3',
  '@sveltejs/vite-plugin-svelte@7.3.3',
  '@vitejs/plugin-react@6.3.1',
  '@vitejs/plugin-vue@6.1.2',
  'astro@7.5.1',
  'metro@0.88.2',
  'next@16.5.2',
  'nuxt@4.7.1',
  '@react-router/dev@8.5.5',
  'react-router@8.5.5',
  'isbot@5.2.5',
  'rolldown@1.5.1',
  'rollup@4.71.1',
  'rollup-plugin-typescript2@0.37.0',
  'tiny-invariant@1.3.3',
  'ts-loader@9.5.4',
  'tslib@2.9.1',
  'webpack@5.114.1',
  'webpack-cli@7.3.3',
  'svelte@5.61.1',
  'tsdown@0.23.9',
  'tsup@9.0.0',
  'typescript@5.9.3',
  'vite@8.4.4',
  'vitest@5.1.2',
  'vue@3.5.48',
];
