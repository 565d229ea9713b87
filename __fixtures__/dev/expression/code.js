log(__DEV__);

// logs: ["true"]
