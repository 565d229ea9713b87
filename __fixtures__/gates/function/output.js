import { withFlag } from 'flags';
log('old');

// logs: ["old"]