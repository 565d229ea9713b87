import { isEnabled } from 'flags';

const isNew = Boolean(isEnabled('off'));
log(isNew ? 'new' : 'old');

// logs: ["old"]
