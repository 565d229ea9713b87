import invariant from 'tiny-invariant';
import { isEnabled } from './flags.js';
import { wrappingCost } from './gift-wrap.js';

function total(prices) {
  invariant(prices.length > 0, 'A cart needs at least one item before it has a total');
  if (__DEV__) console.debug('Adding up', prices);
  const shipping = isEnabled('free-shipping') ? 0 : 5;
  const wrapping = isEnabled('gift-wrap') ? wrappingCost(prices) : 0;
  return prices.reduce((sum, price) => sum + price, shipping + wrapping);
}

console.log(`Total: ${total([12, 30])}`);
