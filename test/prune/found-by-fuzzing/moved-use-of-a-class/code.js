import warning from 'tiny-warning';

export const check = () => warning(Cart.name, 'message');
class Cart {
  isChecked = __DEV__;
}

// logs: ["exports check"]
