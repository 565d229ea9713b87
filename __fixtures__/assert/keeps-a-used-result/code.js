import assert from 'node:assert';

const result = assert.ok(false);
log(result);

// logs: ["assertion failed"]
