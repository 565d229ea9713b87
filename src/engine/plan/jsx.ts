// What a file's JSX set-up can supply. JSX is compiled after us, with settings of which we see only a part.
import { containsNode } from '../../ast/place';
import type { Origin } from '../analysis/origins';
import type { Tsconfig } from '../modules/tsconfig';
import type { Plan, Source } from './index';

// For JSX that another tool compiles later, with settings that we cannot see.
const USUAL_FACTORIES = ['React', 'Fragment', 'createElement', 'h', 'jsx', 'm', 'preact', 'Preact'];

// As Babel, swc, tsc, esbuild and Oxc name the setting.
const SETTING = /^((jsx)?pragma(Frag)?|jsxFactory|jsxFragment(Factory)?|factory|fragment|reactNamespace)$/i;
const MAX_SETTINGS_DEPTH = 9;

/** The factories that a tool's settings name, at any depth. */
function factoriesIn(settings: unknown, seen = new Set<unknown>(), depth = 0): string[] {
  if (typeof settings !== 'object' || settings === null || depth > MAX_SETTINGS_DEPTH || seen.has(settings))
    return [];
  seen.add(settings);
  return Object.entries(settings).flatMap(([key, value]) =>
    typeof value === 'string' ? (SETTING.test(key) ? [value] : []) : factoriesIn(value, seen, depth + 1),
  );
}

/** The factories or the fragments that `@jsx` or `@jsxFrag` comments name. */
const pragmasOf = ({ comments }: Source, kind: '' | 'Frag'): string[] =>
  (comments ?? []).flatMap(({ value }) => value.match(new RegExp(`(?<=@jsx${kind}\\s+)[^\\s*]+`, 'g')) ?? []);

const compilerOptionsOf = ({ filename, modules }: Source): Tsconfig['compilerOptions'] | undefined =>
  filename === undefined ? undefined : modules?.tsconfigFor(filename)?.compilerOptions;

/** The imports that JSX may need though no code names them, such as `React` or `h`. */
export function jsxFactoriesOf(source: Source): Set<string> {
  const configured = factoriesIn([source.jsxSettings?.(), compilerOptionsOf(source)]);
  const names = [...USUAL_FACTORIES, ...configured, ...pragmasOf(source, ''), ...pragmasOf(source, 'Frag')];
  return new Set(names.map((name) => name.replace(/\..*/, '')));
}

function importOf({ references: { scan, origins } }: Plan, name: string | undefined): Origin | undefined {
  const binding = scan.bindings.find(
    ({ id, scope }) => !scope.parent && id.node.name === name?.split('.')[0],
  );
  const origin = binding && origins.ofBinding(binding);
  return origin?.module === undefined ? undefined : origin;
}

/** The factory that the file seems to use in place of React's own. */
function customFactoryOf(plan: Plan): string | undefined {
  const name =
    pragmasOf(plan.source, '').at(-1) ??
    compilerOptionsOf(plan.source)?.jsxFactory ??
    ['h', 'm', 'jsx'].find((each) => importOf(plan, each));
  return name === 'React.createElement' ? undefined : name;
}

export const importsSolid = ({ references }: Plan): boolean =>
  references.scan.program.body.some(
    (node) => node.type === 'ImportDeclaration' && node.source.value === 'solid-js',
  );

/** Whether `<>` would compile and run. */
export const hasFragments = (plan: Plan): boolean =>
  customFactoryOf(plan) === undefined ||
  importOf(
    plan,
    pragmasOf(plan.source, 'Frag').at(-1) ?? compilerOptionsOf(plan.source)?.jsxFragmentFactory,
  ) !== undefined ||
  containsNode(plan.t, plan.references.scan.program, ({ type }) => type === 'JSXFragment');

/** Whether a plain function is a component, which gets its children as React's or Vue's do. Mithril's, say, does not. */
export const hasFunctionComponents = (plan: Plan): boolean =>
  /react|vue|emotion|theme-ui|inferno|hono|motion/.test(
    importOf(plan, customFactoryOf(plan))?.module ?? 'react',
  );
