log(new TypeError('No cart').message);

// logs: ["No cart"]