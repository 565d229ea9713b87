import warning from 'tiny-warning';
const items = [];
if (process.env.NODE_ENV !== 'production') warning(items.length > 0, log('Empty'));
log('ran');

// logs: ["ran"]