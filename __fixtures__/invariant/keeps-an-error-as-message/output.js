import { invariant } from './invariant';
const cart = {};
invariant(cart.id, new RangeError('No id'));

// logs: ["threw No id"]