import path from 'node:path';
import { expect, test } from 'vitest';
import { findSourceMapUrl, readSourceMapUrl } from '../../src/util/source-map-url.ts';
import { makeFolder } from '../support/folders.mjs';

// Written in two parts, so that no tool takes it for this file's own.
const LINK = 'sourceMapping' + 'URL=';

test.each([
  `run()\n//# ${LINK}a.map`,
  `//#${LINK}a.map\r\n\n`,
  `run();//@ ${LINK}a.map\n//# debugId=1\n/* The end. */`,
  `p{}/* Licence. *//*# ${LINK}a.map */\n`,
  `//# ${LINK}dependency.map\nrun()\n//# ${LINK}a.map`,
])('finds the trailing comment in %j', (code) => expect(findSourceMapUrl(code)).toBe('a.map'));

test.each([
  '',
  `log("//# ${LINK}a.map")`,
  `css += '\\n/*# ${LINK}data:application/json;base64,' + map + ' */';`,
  `log(\`\n//# ${LINK}a.map\n\`)`,
  `//# ${LINK}dependency.map\nrun()`,
  `/*# ${LINK}dependency.map */run()`,
  `// ${LINK}a.map`,
])('finds none in %j', (code) => expect(findSourceMapUrl(code)).toBeUndefined());

test('reads a map that is inline, or at an address from the script', () => {
  const folder = makeFolder({ 'maps/[a] b.map': '\ufeff{"a":1}' });
  const script = path.join(folder, 'js/a.js');
  const inline = { text: '{"ä":1}', file: script };
  expect(
    readSourceMapUrl(`data:application/json;base64,${Buffer.from(inline.text).toString('base64')}`, script),
  ).toEqual(inline);
  expect(readSourceMapUrl(`data:application/json,${encodeURIComponent(inline.text)}`, script)).toEqual(
    inline,
  );
  expect(readSourceMapUrl('../maps/%5Ba%5D%20b.map?v=1', script)).toEqual({
    text: '{"a":1}',
    file: path.join(folder, 'maps/[a] b.map'),
  });
  for (const url of ['missing.map', '../maps'])
    expect(() => readSourceMapUrl(url, script)).toThrow('no source map');
});
