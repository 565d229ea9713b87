import { client } from 'flags';

log(client.isEnabled('on'));

// logs: ["true"]
