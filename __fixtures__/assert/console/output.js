if (process.env.NODE_ENV !== 'production') console.assert(false, 'Unreachable');
log('ran');

// logs: ["ran"]