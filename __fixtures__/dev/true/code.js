if (__DEV__) log('checking');

// logs: ["checking"]
