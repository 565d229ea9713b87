import vue from '@vitejs/plugin-vue';
import flagfold from 'babel-plugin-flagfold/vite';

export default {
  build: { outDir: 'build' },
  plugins: [vue(), flagfold()],
};
