export const Names = { cart: 'on' };
