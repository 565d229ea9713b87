log(true);

// logs: ["true"]