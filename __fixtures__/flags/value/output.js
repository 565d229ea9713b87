import { isEnabled } from 'flags';
log("grid");

// logs: ["grid"]