const {
  isEnabled
} = require('flags');
log(true);

// logs: ["true"]