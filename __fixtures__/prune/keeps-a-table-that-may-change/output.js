const show = {
  cart: false
};
Object.assign(show, {
  cart: true
});
log(show.cart ? 'new' : 'old');

// logs: ["new"]
export {};