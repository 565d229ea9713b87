import * as Flags from 'flags';
log(true);

// logs: ["true"]