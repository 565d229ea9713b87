import './shim';
log('live');

// logs: ["loaded ./shim", "live"]