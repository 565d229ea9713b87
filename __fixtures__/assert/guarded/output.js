import assert from 'node:assert';
if (process.env.NODE_ENV !== 'production') assert.equal(log('argument'), 'EUR');
log('ran');

// logs: ["ran"]