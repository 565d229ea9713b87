import { isEnabled } from 'flags';

function init() {
  if (!isEnabled('off')) return describe();
  var seed = require('./seed');
  function describe() {
    return typeof seed;
  }
}
log(init());

// logs: ["undefined"]
