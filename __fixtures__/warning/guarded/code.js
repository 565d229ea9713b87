import warning from 'tiny-warning';

const items = [];
warning(items.length > 0, log('Empty'));
log('ran');

// logs: ["ran"]
