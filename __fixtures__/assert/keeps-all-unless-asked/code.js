import assert from 'node:assert';

assert.ok(false);

// logs: ["assertion failed"]
