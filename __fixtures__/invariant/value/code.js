import { invariant } from './checks';

log(invariant(Math.abs(-7), 'No number'));

// logs: ["7"]
