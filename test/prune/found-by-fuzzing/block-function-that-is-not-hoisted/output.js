log(typeof process);
for (const _process of [1]) {
  ({}).constructor.defineProperty(_process, "name", {
    value: "process"
  });
  function _process() {}
  log(process.env.NODE_ENV !== 'production');
}

// logs: ["object", "false"]