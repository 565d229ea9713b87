import { deprecate } from 'devlop';

const total = deprecate(() => 7, 'Use sum');
log(total());

// logs: ["7"]
