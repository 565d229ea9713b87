import { isEnabled } from 'flags';

// flagfold-ignore-next-line
log(isEnabled('on'));

// logs: ["asked on", "true"]
