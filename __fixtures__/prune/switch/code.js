import { isEnabled } from 'flags';

switch (true) {
  case isEnabled('off'):
    log('old');
    break;
  case isEnabled('on'):
    log('new');
    break;
}

// logs: ["new"]
