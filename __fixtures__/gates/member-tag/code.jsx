import { Toggle } from 'flags';

const page = <Toggle.Switch name="off" fallback={<i>old</i>}><b>new</b></Toggle.Switch>;
log(render(page));

// logs: ["<i>old</i>"]
