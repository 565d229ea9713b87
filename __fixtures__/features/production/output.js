log(Object.keys({
  search: true,
  beta: {
    criteria: {
      percent: 20
    }
  }
}));

// logs: ["[\"search\",\"beta\"]"]