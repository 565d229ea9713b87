import { isEnabled } from 'flags';

log(render(<p>{isEnabled('off') && <b>new</b>}{isEnabled('on') ? <i>on</i> : <u>off</u>}</p>));

// logs: ["<p><i>on</i></p>"]
