import { isEnabled } from 'flags';
if (false) {
  log('new');
}
log(true, isEnabled('dyn'));

// logs: ["asked dyn", "true true"]