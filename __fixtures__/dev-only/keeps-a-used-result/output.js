import { a as measure } from 'debugger';
const label = measure('cart');
log(label);

// logs: ["loaded debugger", "debugger a cart", "cart"]