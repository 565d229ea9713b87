import { isEnabled } from 'flags';
import { Flag } from './names';
log(true);

// logs: ["true"]