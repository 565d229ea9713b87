import { Feature } from 'flags';

const page = <Feature name="off" fallback={<i>old</i>}><b>new</b></Feature>;
log(render(page));

// logs: ["<i>old</i>"]
