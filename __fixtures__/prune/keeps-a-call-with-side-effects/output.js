import create from './widgets';
const widget = create('chart');

// logs: ["loaded ./widgets", "./widgets default chart"]