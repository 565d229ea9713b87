throw new TypeError("Minified error #E5bokj9un", {
  cause: 404
});

// logs: ["threw Minified error #E5bokj9un"]