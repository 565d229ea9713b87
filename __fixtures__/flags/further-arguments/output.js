import { isEnabled } from 'flags';
const loadUser = () => log('loaded');
log((loadUser(), true));

// logs: ["loaded", "true"]