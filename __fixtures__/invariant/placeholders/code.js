import invariant from 'invariant';

const cart = { id: 7 };
invariant(cart.id, 'No id in %s', log('argument'));
log('ran');

// logs: ["ran"]
