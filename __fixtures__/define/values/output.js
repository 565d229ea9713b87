log("1.2", true, typeof __LIB_API__);

// logs: ["1.2 true undefined"]