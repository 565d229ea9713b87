import { isEnabled } from 'flags';
import track from 'telemetry';

if (isEnabled('off')) track('cart');

// logs: ["loaded telemetry"]
