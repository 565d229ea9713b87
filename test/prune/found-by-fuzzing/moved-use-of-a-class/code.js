import { warning } from './checks';

export const check = () => warning(Cart.name, 'message');
class Cart {
  isChecked = __DEV__;
}

// logs: ["exports check"]
