throw new TypeError('No cart', { cause: 404 });

// logs: ["threw Minified error #E5bokj9un"]
