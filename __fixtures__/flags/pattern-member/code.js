import { config } from 'flags';

log(config.toggles.on, config.toggles.dyn);

// logs: ["asked dyn", "true true"]
