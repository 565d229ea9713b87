try {
  const charts = require('./charts');
} catch {
  log('missing');
}

// logs: ["loaded ./charts"]
export {};