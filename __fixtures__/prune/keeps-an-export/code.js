import { isEnabled } from 'flags';

export const draw = () => 'chart';
if (isEnabled('off')) log(draw());

// logs: ["exports draw"]
