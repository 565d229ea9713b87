import { isEnabled as has } from 'flags';
log(true);

// logs: ["true"]