import * as flags from 'flags';
log(true);

// logs: ["true"]