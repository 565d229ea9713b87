import { isEnabled } from 'flags';

const show = { cart: isEnabled('off') };
Object.assign(show, { cart: true });
log(show.cart ? 'new' : 'old');

// logs: ["new"]
