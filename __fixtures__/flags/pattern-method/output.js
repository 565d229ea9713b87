import { client } from 'flags';
log(true);

// logs: ["true"]