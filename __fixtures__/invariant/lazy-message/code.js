import invariant from 'tiny-invariant';

invariant(log('condition'), `No id in ${log('message')}`);

// logs: ["condition"]
