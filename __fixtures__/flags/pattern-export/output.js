import { on, off } from './toggles';
log(true, false);

// logs: ["true false"]