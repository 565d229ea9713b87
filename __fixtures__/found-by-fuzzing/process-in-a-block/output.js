log(typeof _process);
{
  function _process() {}
  log(process.env.NODE_ENV !== 'production');
}

// logs: ["undefined", "false"]