var cart;
log(cart);

// logs: ["undefined"]
export {};