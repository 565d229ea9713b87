import { warning } from './toast';

const show = (error) => warning(error.message, { sticky: true });
show(new Error('Offline'));

// logs: ["toast Offline {\"sticky\":true}"]
