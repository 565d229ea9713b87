import invariant from 'tiny-invariant';

const cart = { items: [] };
invariant(cart.items.length > 0, `Empty cart ${cart.id}`);

// logs: ["threw Invariant failed"]
