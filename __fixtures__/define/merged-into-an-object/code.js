log(Flags.cart);

// logs: ["{\"enabled\":true,\"limit\":5}"]
