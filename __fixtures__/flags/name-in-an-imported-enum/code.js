import { isEnabled } from 'flags';
import { Flag } from './names';

log(isEnabled(Flag.Cart));

// logs: ["true"]
