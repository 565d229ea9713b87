import { Feature } from 'flags';

const page = <p><Feature name="off"><b>new</b></Feature></p>;
log(render(page));

// logs: ["<p></p>"]
