const name = 'outer';
(function () {
  {
    let name = 1;
    {
      function name() {}
    }
  }
  log(name);
})();

// logs: ["outer"]