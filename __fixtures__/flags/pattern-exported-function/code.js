import * as Flags from 'flags';

log(Flags.on());

// logs: ["true"]
