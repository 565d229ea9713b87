if (process.env.NODE_ENV !== 'production') console.debug('cart', log('argument'));
log('ran');

// logs: ["ran"]