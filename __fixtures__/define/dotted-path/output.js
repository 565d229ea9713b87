log("eu", "eu");

// logs: ["eu eu"]