import { isEnabled } from 'flags';

if (log('tracked') && isEnabled('off')) log('new');

// logs: ["tracked"]
