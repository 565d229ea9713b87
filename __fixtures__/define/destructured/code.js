const { REGION } = process.env;
log(REGION);

// logs: ["eu"]
