const { isEnabled } = require('flags');

const name = 'outer';
(function () {
  {
    let name = 1;
    if (isEnabled('off')) log(name);
    {
      function name() {}
    }
  }
  log(name);
})();

// logs: ["outer"]
