import warning from 'tiny-warning';
export const check = () => process.env.NODE_ENV !== 'production' ? warning(Cart.name, 'message') : void 0;
class Cart {
  isChecked = process.env.NODE_ENV !== 'production';
}

// logs: ["exports check"]