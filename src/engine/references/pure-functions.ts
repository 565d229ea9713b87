// The functions of well-known libraries that only make a value, so that an unused call can go.
import type { ExportTarget } from '../../options/selectors';
import { moduleName } from '../../util/specifiers';
import type { Origin } from '../analysis/origins';

const HOOKS = ['useMemo', 'useCallback', 'useRef', 'useState'];
const REACT_FUNCTIONS = ['lazy', 'memo', 'forwardRef', 'createContext', ...HOOKS];

const PURE_EXPORTS: Record<string, string[]> = {
  react: [...REACT_FUNCTIONS, ...REACT_FUNCTIONS.map((name) => `default.${name}`)],
  preact: ['createContext'],
  'preact/hooks': HOOKS,
  'preact/compat': [...REACT_FUNCTIONS, ...REACT_FUNCTIONS.map((name) => `default.${name}`)],
  'next/dynamic': ['default'],
  vue: ['defineComponent', 'defineAsyncComponent'],
  'solid-js': ['lazy'],
  'mobx-react-lite': ['observer'],
  'react-intl': ['injectIntl'],
  'react-router': ['withRouter'],
  'react-router-dom': ['withRouter'],
  'next/router': ['withRouter'],
  'styled-components': ['css', 'keyframes', 'withTheme'],
  '@emotion/react': ['css', 'keyframes', 'withTheme'],
  'graphql-tag': ['default', 'gql'],
  '@apollo/client': ['gql'],
  '@apollo/client/core': ['gql'],
  urql: ['gql'],
  '@urql/core': ['gql'],
  'graphql-request': ['gql'],
  // Svelte's compiler hoists each piece of markup into a call of one of these, and each test into `derived`.
  'svelte/internal/client': [
    'derived',
    'derived_safe_equal',
    'from_html',
    'from_svg',
    'from_mathml',
    'from_tree',
    'template',
  ],
};

const targetsOf = (exports: Record<string, string[]>): readonly ExportTarget[] =>
  Object.entries(exports).flatMap(([module, names]) =>
    names.map((name) => ({ module: moduleName(module, []), path: name.split('.') })),
  );

export const PURE_FUNCTIONS = targetsOf(PURE_EXPORTS);

/** The functions whose result is a pure function too, as in `connect(select)(Panel)`. */
export const CURRIED_WRAPPERS = targetsOf({
  'react-redux': ['connect'],
  'mobx-react': ['inject'],
  'react-i18next': ['withTranslation'],
  '@mui/styles': ['withStyles'],
  '@material-ui/core': ['withStyles'],
  '@material-ui/core/styles': ['withStyles'],
});

export const MOBX_OBSERVER = targetsOf({ 'mobx-react': ['observer'] });

/** `styled`, through which a chain such as `styled(Box).attrs({})({})` only makes a component. */
export const isStyled = (module = '', path: readonly string[]): boolean =>
  /^(styled-components(\/native)?|@emotion\/(styled|native))$/.test(module)
    ? path[0] === 'default' || path[0] === 'styled'
    : /^(@mui\/(material|system|joy)(\/styles)?|@linaria\/react|goober)$/.test(module) &&
      path[0] === 'styled';

/** A part of a component's `propTypes`, such as `PropTypes.shape` or `PropTypes.string.isRequired`. */
export const isPropType = ({ module, path }: Origin): boolean =>
  module === 'prop-types' && !/^(check|reset)/.test(path.at(-1) ?? '');
