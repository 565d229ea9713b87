export const hasGift = false;
log('plain');

// logs: ["plain", "exports hasGift"]