import { a as trace, b as measure } from 'debugger';

trace('cart');
measure('cart');
log('ran');

// logs: ["ran"]
