log(Object.keys(__FLAGFOLD_FEATURES__));

// logs: ["[\"checkout\"]"]
