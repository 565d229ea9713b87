import { getFlag } from 'flags';
const state = {};
log(true);

// logs: ["true"]