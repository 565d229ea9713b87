log({
  enabled: true,
  limit: 5
});

// logs: ["{\"enabled\":true,\"limit\":5}"]