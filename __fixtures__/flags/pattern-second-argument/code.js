import { getFlag } from 'flags';

const state = {};
log(getFlag(state, 'on'));

// logs: ["true"]
