import { createApp } from 'vue';
import App from './App.vue';
import { isEnabled } from './flags';

createApp(App, { title: isEnabled('greeting') ? 'Welcome' : 'Shop' }).mount('main');
