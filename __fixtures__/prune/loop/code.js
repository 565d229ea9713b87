import { isEnabled } from 'flags';

while (isEnabled('off')) log('polling');
log('ran');

// logs: ["ran"]
