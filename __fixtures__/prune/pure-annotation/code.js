import { isEnabled } from 'flags';
import create from './widgets';

const widget = /*#__PURE__*/ create('chart');
log(isEnabled('off') ? widget : 'old');

// logs: ["old"]
