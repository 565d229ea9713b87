import { ensure } from './ensure';
const cart = {
  count: 0
};
if (!(_condition = cart.count)) process.env.NODE_ENV !== 'production' ? ensure(_condition, 'No count') : ensure(_condition);
log('ran');

// logs: ["ran"]
var _condition;