import { isEnabled } from 'flags';

if (isEnabled('off')) {
  log('new');
}
log(isEnabled('on'), isEnabled('dyn'));

// logs: ["asked dyn", "true true"]
