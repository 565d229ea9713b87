import { on, off } from './toggles';

log(on, off);

// logs: ["true false"]
