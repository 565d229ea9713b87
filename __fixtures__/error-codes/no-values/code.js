import invariant from 'invariant';

const cart = null;
invariant(cart, 'No cart');

// logs: ["threw Minified error #E5bokj9un"]
