const { isEnabled } = require('flags');

log(isEnabled('on'));

// logs: ["true"]
