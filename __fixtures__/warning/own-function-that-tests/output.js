import { warning } from './checks';
const cart = {};
if (process.env.NODE_ENV !== 'production') warning(cart.id, 'No id');

// logs: []