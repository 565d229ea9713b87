// Runs before each test file, also where the files share their modules.
import { afterAll, afterEach } from 'vitest';
import { removeFolders } from './folders.mjs';

afterAll(removeFolders);

// A build by Rollup sets both, and the test files of one worker share a process.
const [cwd, { BABEL_ENV }] = [process.cwd(), process.env];
afterEach(() => {
  process.chdir(cwd);
  if (BABEL_ENV === undefined) delete process.env.BABEL_ENV;
  else process.env.BABEL_ENV = BABEL_ENV;
});
