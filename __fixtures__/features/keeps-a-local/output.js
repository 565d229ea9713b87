const show = __FLAGFOLD_FEATURES__ => log(__FLAGFOLD_FEATURES__);
show('local');

// logs: ["local"]