import { has } from './barrel';
log(true);

// logs: ["true"]