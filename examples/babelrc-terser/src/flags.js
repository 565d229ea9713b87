// The build folds every call. This answers only where the source runs as it is.
export const isEnabled = (name) => process.env.FEATURES?.split(',').includes(name) ?? false;
