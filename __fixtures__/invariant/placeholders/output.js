import invariant from 'invariant';
const cart = {
  id: 7
};
if (!cart.id) process.env.NODE_ENV !== 'production' ? invariant(false, 'No id in %s', log('argument')) : invariant(false);
log('ran');

// logs: ["ran"]