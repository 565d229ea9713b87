import vue from '@vitejs/plugin-vue';
import flagfold from 'babel-plugin-flagfold/vite';

export default {
  build: { outDir: 'build' },
  plugins: [
    flagfold({ import: { module: './src/flags', name: 'isEnabled' }, features: './flags.json', prune: true }),
    vue(),
  ],
};
