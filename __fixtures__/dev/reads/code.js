const settings = { __DEV__ };
log(settings.__DEV__, !__DEV__);

// logs: ["false true"]
