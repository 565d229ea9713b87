import { Feature } from 'flags';
const page = <p>{null}</p>;
log(render(page));

// logs: ["<p></p>"]