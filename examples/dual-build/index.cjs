module.exports =
  process.env.NODE_ENV === 'production'
    ? require('./build/production.cjs')
    : require('./build/development.cjs');
