import { warning } from './checks';

const cart = {};
warning(cart.id, 'No id');

// logs: []
