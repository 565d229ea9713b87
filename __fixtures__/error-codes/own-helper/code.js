import invariant from 'invariant';

const id = 7;
invariant(id < 0, 'No cart for %s', id);

// logs: ["threw Shop error E1gesmvbt: 7"]
