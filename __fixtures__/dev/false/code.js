if (__DEV__) log('checking');
log('ran');

// logs: ["ran"]
