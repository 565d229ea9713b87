log(VERSION, Flags.cart.enabled, typeof __FEATURE_API__);

// logs: ["1.2 true undefined"]
