import { isEnabled } from 'flags';

function check(isEnabled) {
  return isEnabled('on');
}
log(check((name) => name), isEnabled('on'));

// logs: ["on true"]
