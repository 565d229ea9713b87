log(Object.keys({
  checkout: true
}));

// logs: ["[\"checkout\"]"]