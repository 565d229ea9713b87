log(globalThis.__DEV__);

// logs: ["false"]
