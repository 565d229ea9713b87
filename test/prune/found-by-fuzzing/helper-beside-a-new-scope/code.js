import { isEnabled } from 'flags';
import { invariant } from './checks';

if (isEnabled('on')) {
  for (const n of [1]) invariant(log(n), 'message');
}

// logs: ["1"]
