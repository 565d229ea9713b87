log('old');

// logs: ["old"]
export {};