import { isEnabled } from 'flags';

const isNew = () => isEnabled('off');
log(isNew() ? 'new' : 'old');

// logs: ["old"]
