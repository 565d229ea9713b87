log(typeof _process);
{
  ({}).constructor.defineProperty(_process, "name", {
    value: "process"
  });
  function _process() {}
  log(process.env.NODE_ENV !== 'production');
}

// logs: ["undefined", "false"]