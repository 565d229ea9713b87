log('ran');

// logs: ["ran"]
export {};