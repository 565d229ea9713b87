import assert from 'node:assert';

assert.equal(log('argument'), 'EUR');
log('ran');

// logs: ["ran"]
