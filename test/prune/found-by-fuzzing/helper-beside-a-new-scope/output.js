import { invariant } from './checks';
for (const n of [1]) if (!(_condition = log(n))) process.env.NODE_ENV !== 'production' ? invariant(_condition, 'message') : invariant(_condition);

// logs: ["1"]
var _condition;