import type { Data } from './charts';
const data: Data = 'old';
log(data);

// logs: ["old"]