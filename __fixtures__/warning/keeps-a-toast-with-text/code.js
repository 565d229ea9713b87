import { warning } from './toast';

warning('Saved', 'Title');

// logs: ["toast Saved Title"]
