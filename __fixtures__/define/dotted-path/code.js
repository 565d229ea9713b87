log(process.env.REGION, globalThis.process.env.REGION);

// logs: ["eu eu"]
