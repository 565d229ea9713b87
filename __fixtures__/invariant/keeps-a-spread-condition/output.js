import invariant from 'tiny-invariant';
const check = (...args) => invariant(...args);
check(false, 'No id');

// logs: ["threw Invariant failed"]