import { Feature } from 'flags';
const page = <Feature name="dyn" fallback={<i>old</i>}><b>new</b></Feature>;
log(render(page));

// logs: ["asked dyn", "<b>new</b>"]