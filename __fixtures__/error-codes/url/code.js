import invariant from 'invariant';

const id = 7;
invariant(id < 0, 'No cart for ' + id);

// logs: ["threw Minified error #E1gesmvbt [\"7\"] See https://example.com/errors"]
