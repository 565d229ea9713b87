import { ensure } from './ensure';

const cart = { count: 0 };
ensure(cart.count, 'No count');
log('ran');

// logs: ["ran"]
