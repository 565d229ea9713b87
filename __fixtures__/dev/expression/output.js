log(process.env.NODE_ENV !== 'staging');

// logs: ["true"]