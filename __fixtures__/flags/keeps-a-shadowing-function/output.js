import { isEnabled } from 'flags';
function check(isEnabled) {
  return isEnabled('on');
}
log(check(name => name), true);

// logs: ["on true"]