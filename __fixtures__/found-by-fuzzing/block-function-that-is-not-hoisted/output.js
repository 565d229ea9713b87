log(typeof process);
for (const _process of [1]) {
  function _process() {}
  log(process.env.NODE_ENV !== 'production');
}

// logs: ["object", "false"]