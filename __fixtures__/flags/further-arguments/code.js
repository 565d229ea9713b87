import { isEnabled } from 'flags';

const loadUser = () => log('loaded');
log(isEnabled('on', loadUser()));

// logs: ["loaded", "true"]
