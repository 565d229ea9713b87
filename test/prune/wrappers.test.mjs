// The well-known wrappers that `prune` drops with a dead declaration, and the look-alikes that stay.
import { describe, expect, test } from 'vitest';
import { compile, FLAGS } from '../support/compile.mjs';

const OPTIONS = { ...FLAGS, prune: true, define: { OFF: false } };

/** Runs the compiled module, in which each import records that it was called. */
function callsOf(imports, code, options) {
  const output = compile(`${imports}\n${code}\nif (OFF) log(Gift);`, { ...OPTIONS, ...options });
  const calls = [];
  const names = [...imports.matchAll(/(\w+)(?=,| }| from)/g)].map(([name]) => name);
  const stub = (name) =>
    function recorded() {
      calls.push(name);
      return stub(`${name}()`);
    };
  const body = output.replace(/^(import .*|export \{\};)$/gm, '');
  new Function(...names, 'track', body)(...names.map(stub), stub('track'));
  return calls;
}

const MOBX = "import { observer, inject } from 'mobx-react';";
const REDUX = "import { connect } from 'react-redux';";

describe('goes, with what is set on it', () => {
  test.each([
    ["import { observer } from 'mobx-react-lite';", 'observer(() => null)'],
    [MOBX, 'observer(function () {})'],
    [MOBX, "inject('store')(observer(class {}))"],
    [REDUX, 'connect((state) => state, { a() {} })(() => null)'],
    ["import { connect as link } from 'react-redux';", 'link()(() => null)'],
    ["import { withTranslation } from 'react-i18next';", "withTranslation('gift')(() => null)"],
    ["import { withRouter } from 'next/router';", 'withRouter(() => null)'],
    ["import styled from 'styled-components';", 'styled(() => null)`color: red`'],
  ])('%s %s', (imports, value) => {
    const code = `const Gift = ${value};\nGift.displayName = 'Gift';\nGift.defaultProps = { size: 1 };`;
    expect(callsOf(imports, code)).toEqual([]);
  });

  test.each(["import gql from 'graphql-tag';", "import { gql } from '@apollo/client';"])('%s', (imports) =>
    expect(callsOf(imports, 'const PART = gql`fragment`;\nconst Gift = gql`query ${PART}`;')).toEqual([]),
  );

  test('a class that only its wrapper uses', () =>
    expect(callsOf(MOBX, 'class View {}\nconst Gift = observer(View);')).toEqual([]));

  test('a tag that "pure" lists', () =>
    expect(
      callsOf("import { sql } from 'db';", 'const Gift = sql`a`;', { prune: { pure: ['sql'] } }),
    ).toEqual([]));
});

test.each([
  ["import { connect } from './socket';", 'const Gift = connect(1)(2);', ['connect', 'connect()']],
  ["import { observer } from './resize';", 'const Gift = observer(() => null);', ['observer']],
  ["import { gql } from './client';", 'const Gift = gql`query`;', ['gql']],
  ["import { css } from '@emotion/css';", 'const Gift = css`color: red`;', ['css']],
  ["import gql from 'graphql-tag';", 'const Gift = gql`${track()}`;', ['track', 'gql']],
  [REDUX, 'const Gift = connect(track())(() => null);', ['track', 'connect', 'connect()']],
  [REDUX, 'const Gift = connect()(() => null)();', ['connect', 'connect()', 'connect()()']],
  [
    REDUX,
    'const Gift = connect()(() => null);\nGift.displayName = track();',
    ['connect', 'connect()', 'track'],
  ],
  ["import { memo } from 'react';", 'const Gift = memo(() => null)();', ['memo', 'memo()']],
  // mobx-react changes the class itself, which live code renders.
  [MOBX, 'class View {}\nconst Gift = observer(View);\ntrack(View);', ['observer', 'track']],
  [`${MOBX}\nimport { View } from './view';`, 'const Gift = observer(View);', ['observer']],
])('stays: %s %s', (imports, code, calls) => expect(callsOf(imports, code)).toEqual(calls));
