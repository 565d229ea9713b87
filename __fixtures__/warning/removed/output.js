const items = [];
log('ran');

// logs: ["ran"]
export {};