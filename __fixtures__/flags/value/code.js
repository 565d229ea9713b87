import { isEnabled } from 'flags';

log(isEnabled('layout'));

// logs: ["grid"]
