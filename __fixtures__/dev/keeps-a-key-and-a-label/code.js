const settings = { __DEV__: 'key' };
__DEV__: for (;;) break __DEV__;
log(settings.__DEV__);

// logs: ["key"]
