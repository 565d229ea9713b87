log("eu");
export {};

// logs: ["eu"]