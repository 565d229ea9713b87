import { warning } from './toast';

warning('Saved', 'Title');
log('ran');

// logs: ["ran"]
