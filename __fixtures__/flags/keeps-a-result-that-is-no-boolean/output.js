import { isEnabled } from 'flags';
log(isEnabled('on') + 1);

// logs: ["asked on", "2"]