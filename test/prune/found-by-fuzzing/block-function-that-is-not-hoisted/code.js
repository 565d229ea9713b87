log(typeof process);
for (const process of [1]) {
  function process() {}
  log(__DEV__);
}

// logs: ["object", "false"]
