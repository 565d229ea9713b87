function init() {
  return describe();
  var seed;
  function describe() {
    return typeof seed;
  }
}
log(init());

// logs: ["undefined"]
export {};