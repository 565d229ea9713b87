import { has } from './barrel';

log(has('on'));

// logs: ["true"]
