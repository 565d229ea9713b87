import { isEnabled } from 'flags';

const Shared = { Old: 'off' };
const Names = { New: 'on', ...Shared };
log(isEnabled(Names.New), isEnabled(Names.Old));

// logs: ["true false"]
