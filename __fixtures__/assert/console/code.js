console.assert(false, 'Unreachable');
log('ran');

// logs: ["ran"]
