import { isEnabled } from 'flags';
isEnabled('off', true);

// logs: ["asked off"]