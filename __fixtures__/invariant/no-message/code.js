import invariant from 'tiny-invariant';

const cart = {};
invariant(cart.id);

// logs: ["threw Invariant failed"]
