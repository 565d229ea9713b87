export const warning = (...args) => log('toast', ...args);
