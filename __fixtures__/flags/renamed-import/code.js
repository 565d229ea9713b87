import { isEnabled as has } from 'flags';

log(has('on'));

// logs: ["true"]
