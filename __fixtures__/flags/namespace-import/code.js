import * as flags from 'flags';

log(flags.isEnabled('on'));

// logs: ["true"]
