const env = process.env;
log(env.REGION);
export {};

// logs: ["eu"]
