const total = (0, () => 7);
log(total());

// logs: ["7"]
export {};