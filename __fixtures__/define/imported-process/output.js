log("eu");

// logs: ["eu"]
export {};