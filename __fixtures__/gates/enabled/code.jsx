import { Feature } from 'flags';

const page = <Feature name="on" fallback={<i>old</i>}><b>new</b></Feature>;
log(render(page));

// logs: ["<b>new</b>"]
