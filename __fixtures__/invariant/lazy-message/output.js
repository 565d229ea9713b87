import invariant from 'tiny-invariant';
if (!log('condition')) process.env.NODE_ENV !== 'production' ? invariant(false, `No id in ${log('message')}`) : invariant(false);

// logs: ["condition"]