import isEnabled from 'flags';

log(isEnabled('on'));

// logs: ["true"]
