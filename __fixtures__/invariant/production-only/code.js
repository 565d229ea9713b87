import invariant from 'tiny-invariant';

const cart = {};
invariant(cart.id, 'No id');

// logs: ["threw Invariant failed"]
