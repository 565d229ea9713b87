import isEnabled from 'flags';
log(true);

// logs: ["true"]