import { isEnabled } from 'flags';
import { Names } from './names';

log(isEnabled(Names.cart));

// logs: ["true"]
