import { isEnabled } from 'flags';

export const hasGift = isEnabled('off');
log(hasGift ? 'gift' : 'plain');

// logs: ["plain", "exports hasGift"]
