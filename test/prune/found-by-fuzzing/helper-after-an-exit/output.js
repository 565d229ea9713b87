import { invariant } from './checks';
if (!(_condition = log(1))) process.env.NODE_ENV !== 'production' ? invariant(_condition, 'message') : invariant(_condition);
throw new Error('end');

// logs: ["1", "threw end"]
var _condition;