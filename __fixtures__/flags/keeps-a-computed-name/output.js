import { isEnabled } from 'flags';
const check = name => isEnabled('new-' + name);
log(check('cart'));

// logs: ["asked new-cart", "true"]