const region = process => process.env.REGION;
log(region({
  env: {
    REGION: 'us'
  }
}));

// logs: ["us"]