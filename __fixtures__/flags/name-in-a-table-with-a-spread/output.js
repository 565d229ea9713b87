import { isEnabled } from 'flags';
const Shared = {
  Old: 'off'
};
const Names = {
  New: 'on',
  ...Shared
};
log(true, false);

// logs: ["true false"]