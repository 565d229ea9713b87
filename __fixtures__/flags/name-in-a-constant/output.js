import { isEnabled } from 'flags';
const CART = 'on';
log(true);

// logs: ["true"]