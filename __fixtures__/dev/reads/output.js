const settings = {
  __DEV__: process.env.NODE_ENV !== 'production'
};
log(settings.__DEV__, !(process.env.NODE_ENV !== 'production'));

// logs: ["false true"]