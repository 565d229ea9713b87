var [_process, _process = 2] = [1];
log(_process, process.env.NODE_ENV !== 'production');

// logs: ["2 false"]