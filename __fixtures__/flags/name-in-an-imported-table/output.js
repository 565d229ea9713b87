import { isEnabled } from 'flags';
import { Names } from './names';
log(true);

// logs: ["true"]