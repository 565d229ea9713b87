// verify never contradicts the output of Rspack's production defaults, whose minifier is SWC's.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { judge, LEAKY_APP, WAYS } from '../support/leaks.mjs';
import { attempt, project, succeed } from './project.mjs';

const SEPARATOR = 'src/separator/index.js';

describe.each([true, false])('maps: %s', (hasMaps) => {
  test.each(WAYS)('%s', (way, mode, shipped) => {
    const folder = project({
      ...LEAKY_APP,
      // Rspack and its minifier count lines differently after a raw U+2028, so their map is wrong. verify advises this.
      [SEPARATOR]: LEAKY_APP[SEPARATOR].replace('\u2028', '\\u2028'),
      'rspack.config.mjs': `import flagfold from 'babel-plugin-flagfold/rspack';
        export default {
          mode: 'production',
          entry: './src/main.js',
          devtool: ${hasMaps && "'hidden-nosources-source-map'"},
          plugins: [${mode ? `flagfold({ mode: '${mode}' })` : ''}],
        };`,
    });
    succeed(folder, 'rspack build');
    const { features } = JSON.parse(attempt(folder, 'flagfold verify dist --json').stdout);
    const verdicts = judge(path.join(folder, 'dist'), features, { isRight: way === 'folded', hasMaps });
    expect(verdicts).toEqual({ shipped, faults: [] });
  });
});
