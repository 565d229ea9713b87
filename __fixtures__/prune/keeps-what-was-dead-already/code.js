import { isEnabled } from 'flags';

const unused = 'unused';
if (false) log('never');
if (isEnabled('on')) log('new');

// logs: ["new"]
