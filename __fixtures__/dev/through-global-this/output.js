log(process.env.NODE_ENV !== 'production');

// logs: ["false"]