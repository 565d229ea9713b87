import { isEnabled } from 'flags';
import create from './widgets';

const widget = create('chart');
if (isEnabled('off')) log(widget);

// logs: ["loaded ./widgets", "./widgets default chart"]
