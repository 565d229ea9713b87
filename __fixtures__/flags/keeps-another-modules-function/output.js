import { isEnabled } from './plugins';
log(isEnabled('on'));

// logs: ["plugin on"]