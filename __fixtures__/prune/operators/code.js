import { isEnabled } from 'flags';

log(isEnabled('on') ? 'new' : 'old');
log(isEnabled('on') && 'banner', !isEnabled('off') || 'fallback');

// logs: ["new", "banner true"]
