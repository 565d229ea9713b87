import { isEnabled } from 'flags';

const CART = 'on';
log(isEnabled(CART));

// logs: ["true"]
