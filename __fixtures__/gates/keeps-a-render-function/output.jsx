import { Feature } from 'flags';
const page = <Feature name="on">{() => <b>new</b>}</Feature>;
log(render(page));

// logs: ["asked on", "<b>new</b>"]