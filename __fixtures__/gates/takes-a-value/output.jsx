import { When } from 'flags';
const page = <When is={false} show={null} otherwise={<i>old</i>} />;
log(render(page));

// logs: ["<i>old</i>"]