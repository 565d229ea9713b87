import { isEnabled } from 'flags';

if (isEnabled('off')) {
  log('new');
} else {
  log('old');
}

// logs: ["old"]
