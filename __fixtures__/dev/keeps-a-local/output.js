const show = __DEV__ => log(__DEV__);
show('local');

// logs: ["local"]