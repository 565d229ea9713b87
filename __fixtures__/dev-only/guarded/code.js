import assert from 'node:assert';
import warning from 'tiny-warning';

assert.equal(1, 2);
warning(false, 'Slow');
log('ran');

// logs: ["ran"]
