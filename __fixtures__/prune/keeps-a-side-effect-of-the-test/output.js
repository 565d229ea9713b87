log('tracked');

// logs: ["tracked"]
export {};