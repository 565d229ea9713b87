import { isEnabled } from 'flags';

const show = { cart: isEnabled('off') };
log(show.cart ? 'new' : 'old');

// logs: ["old"]
