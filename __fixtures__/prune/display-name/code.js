import { isEnabled } from 'flags';

const Panel = () => 'new';
Panel.displayName = 'Panel';
log(isEnabled('off') ? Panel() : 'old');

// logs: ["old"]
