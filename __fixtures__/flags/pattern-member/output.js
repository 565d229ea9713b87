import { config } from 'flags';
log(true, config.toggles.dyn);

// logs: ["asked dyn", "true true"]