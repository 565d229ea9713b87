import assert from 'node:assert';
import warning from 'tiny-warning';
if (process.env.NODE_ENV !== 'production') assert.equal(1, 2);
if (process.env.NODE_ENV !== 'production') warning(false, 'Slow');
log('ran');

// logs: ["ran"]