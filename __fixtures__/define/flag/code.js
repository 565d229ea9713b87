log(Flags.cart.enabled);

// logs: ["true"]
