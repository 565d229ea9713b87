// flagfold-ignore-next-line
throw new TypeError('No cart');

// logs: ["threw No cart"]
