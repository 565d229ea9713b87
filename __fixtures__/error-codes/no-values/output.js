import invariant from 'invariant';
const cart = null;
if (!cart) invariant(false, "Minified error #E5bokj9un");

// logs: ["threw Minified error #E5bokj9un"]