var [process, process = 2] = [1];
log(process, __DEV__);

// logs: ["2 false"]
