if (true) log('checking');

// logs: ["checking"]