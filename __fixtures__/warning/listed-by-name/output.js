import { warning } from './toast';
if (process.env.NODE_ENV !== 'production') warning('Saved', 'Title');
log('ran');

// logs: ["ran"]