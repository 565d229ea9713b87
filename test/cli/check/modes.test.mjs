import { describe, expect, test } from 'vitest';
import { IMPORT, makeApp } from '../../support/app.mjs';
import { BUNDLERS } from '../../support/bundlers.mjs';
import { writeFiles } from '../../support/folders.mjs';
import { flagfold, jsonOf, problemsOf } from '../../support/cli.mjs';

describe('modes', () => {
  const withModes = (names, options) =>
    makeApp(
      {
        'flags.json': Object.fromEntries(
          names.map((mode, index) => [`f${index}`, { state: true, modes: { [mode]: false } }]),
        ),
        'src/main.js': IMPORT + names.map((_, index) => `log(isEnabled('f${index}'));`).join(''),
      },
      options,
    );

  test('check names the typos, and no mode of your own', () => {
    const own = ['staging', 'staging', 'staging-eu', 'staging2', 'qa', 'preview', 'preproduction', 'testing'];
    const typos = ['prodution', 'Production', 'prod', 'dev', 'tset', 'stagin', 'stage'];
    const { problems } = jsonOf(withModes([...own, ...typos]), 'check');
    expect(problems.map(({ message }) => /"(.*?)"/.exec(message)[1])).toEqual(typos);
  });

  test.each(Object.keys(BUNDLERS))(
    '%s warns of a typo, and fails on a mode that is not listed',
    async (name) => {
      const warnings = [];
      await BUNDLERS[name].build(withModes(['production']), { mode: 'prod' }, (text) => warnings.push(text));
      expect(warnings).toEqual([expect.stringMatching(/"prod".*"production"/)]);
      await expect(BUNDLERS[name].build(withModes(['qa']), { modes: ['qa'] })).rejects.toThrow(
        /"production" is not in the "modes" option/,
      );
    },
  );

  test("the list need not hold the command's default mode", () =>
    expect(flagfold(withModes(['qa'], { modes: ['qa'] }), ['check']).status).toBe(0));

  test('verify warns of a typo too, and --require finds nothing to prove', () => {
    const folder = withModes(['production']);
    writeFiles(folder, { 'dist/a.js': '' });
    expect(problemsOf(folder, 'verify', 'dist', '--mode', 'prod')).toEqual([
      'flagfold.config.json:1:1 warning unknown-mode',
    ]);
    expect(flagfold(folder, ['verify', 'dist', '--mode', 'prod', '--require']).status).toBe(1);
  });
});
