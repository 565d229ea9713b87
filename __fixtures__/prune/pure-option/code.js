import { isEnabled } from 'flags';
import defineWidget from './widgets';

const widget = defineWidget('chart');
log(isEnabled('off') ? widget : 'old');

// logs: ["old"]
