if (false) log('checking');
log('ran');

// logs: ["ran"]