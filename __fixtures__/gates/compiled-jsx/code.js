import { Feature } from 'flags';

const page = React.createElement(Feature, { name: 'off', fallback: 'old' }, 'new');
log(render(page));

// logs: ["old"]
