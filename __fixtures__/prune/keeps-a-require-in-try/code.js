import { isEnabled } from 'flags';

try {
  const charts = require('./charts');
  if (isEnabled('off')) charts.draw();
} catch {
  log('missing');
}

// logs: ["loaded ./charts"]
