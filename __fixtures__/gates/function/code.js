import { withFlag } from 'flags';

log(withFlag('off', log('new'), 'old'));

// logs: ["old"]
