import { Feature } from 'flags';
const page = <p>{"new"}</p>;
log(render(page));

// logs: ["<p>new</p>"]