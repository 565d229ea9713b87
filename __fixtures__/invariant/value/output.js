import { invariant } from './checks';
log((_condition = Math.abs(-7)) ? invariant(_condition, "") : process.env.NODE_ENV !== 'production' ? invariant(_condition, 'No number') : invariant(_condition));

// logs: ["7"]
var _condition;