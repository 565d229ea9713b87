console.debug('cart', log('argument'));
log('ran');

// logs: ["ran"]
