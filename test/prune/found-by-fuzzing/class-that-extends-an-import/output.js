class Unsure extends log(null) {}

// logs: ["null"]
export {};