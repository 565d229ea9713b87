// Programs that the fuzzer once broke, each cut down to its cause.
import path from 'node:path';
import { testFixtures } from '../support/fixtures.mjs';

testFixtures(path.join(import.meta.dirname, 'found-by-fuzzing'));
