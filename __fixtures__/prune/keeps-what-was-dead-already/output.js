const unused = 'unused';
if (false) log('never');
log('new');

// logs: ["new"]
export {};