import { isEnabled, When } from 'flags';

const page = <When is={isEnabled('off')} show={<b>new</b>} otherwise={<i>old</i>} />;
log(render(page));

// logs: ["<i>old</i>"]
