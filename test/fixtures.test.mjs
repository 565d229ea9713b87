// The catalogue: a before and an after for each rewrite, and for each look-alike that stays.
import { CATALOGUE, testFixtures } from './support/fixtures.mjs';

testFixtures(CATALOGUE);
