import { isEnabled } from 'flags';
isEnabled('off');

// logs: ["asked off"]