import { Feature } from 'flags';

const page = <p><Feature name="on" fallback="old">new</Feature></p>;
log(render(page));

// logs: ["<p>new</p>"]
