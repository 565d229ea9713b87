import { isEnabled } from 'flags';
import { invariant } from './checks';

invariant(log(1), 'message');
if (isEnabled('on')) throw new Error('end');

// logs: ["1", "threw end"]
