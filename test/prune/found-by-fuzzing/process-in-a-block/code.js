log(typeof process);
{
  function process() {}
  log(__DEV__);
}

// logs: ["undefined", "false"]
