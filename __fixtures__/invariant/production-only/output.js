import invariant from 'tiny-invariant';
const cart = {};
if (!cart.id) invariant(false);

// logs: ["threw Invariant failed"]