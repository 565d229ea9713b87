import { describe } from 'vitest';
import { testAfterEachCompiler, testCases } from '../support/cases.mjs';

describe('warning', () => {
  testAfterEachCompiler('the whole call', {}, [
    "import { warning } from './checks'; warning(!log('tested'), 'slow')",
    { dev: ['tested', 'warning false slow'], prod: [] },
    { unshipped: ['slow'] },
  ]);
  testCases({}, "import { warning } from './checks';", {
    'a toast': ["warning('Disk full'); warning(String(1))", ['warning Disk full', 'warning 1']],
    'a toast with options': ["warning('Disk full', {})", ['warning Disk full {}']],
    'a toast, listed': [
      "warning('Disk')",
      { dev: ['warning Disk'], prod: [] },
      { options: { warning: ['warning'] } },
    ],
    'it does not take the else': ["if (0) warning(false, 'slow'); else log('else')", ['else']],
    'a result that is used': ["log(warning(false, 'slow').length)", ['warning false slow', '4']],
    "an arrow's body": [
      "[0].forEach((n) => warning(n > 0, 'slow'))",
      { dev: ['warning false slow'], prod: [] },
    ],
    'dev: false': [
      "if (log(0)) warning(false, 'slow'); else log('else')",
      ['0', 'else'],
      { options: { dev: false }, lacks: ['slow', 'checks', 'process'] },
    ],
    off: ["warning(false, 'slow')", ['warning false slow'], { options: { warning: false } }],
  });
  testCases({}, '', {
    'tiny-warning': ["import w from 'tiny-warning'; w(0, 'slow')", { dev: ['Warning: slow'], prod: [] }],
    'a parameter': ['((warning) => warning(1, 2))(log)', ['1 2']],
  });
});
