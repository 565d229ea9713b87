import invariant from 'tiny-invariant';
const cart = {
  items: []
};
if (!(cart.items.length > 0)) process.env.NODE_ENV !== 'production' ? invariant(false, `Empty cart ${cart.id}`) : invariant(false);

// logs: ["threw Invariant failed"]