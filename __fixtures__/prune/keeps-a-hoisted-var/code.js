import { isEnabled } from 'flags';

if (isEnabled('off')) {
  var cart = 'new';
}
log(cart);

// logs: ["undefined"]
