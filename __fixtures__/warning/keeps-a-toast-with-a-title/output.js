import { warning } from './toast';
const error = new Error('Disk full');
warning(error.message, 'Upload failed');

// logs: ["Upload failed: Disk full"]