log('new');

// logs: ["new"]
export {};