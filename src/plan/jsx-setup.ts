// What a file's JSX set-up can supply. JSX is compiled after us, with settings of which we see only a part.
import type { Origin } from '../analysis/origins';
import { holdsNode } from '../tree/place';
import type { Plan, Source } from './index';

/** The factory or the fragment that a `@jsx` or `@jsxFrag` comment names, or else the tsconfig. */
function pragmaOf({ comments, filename, modules }: Source, kind: '' | 'Frag'): string | undefined {
  const pattern = new RegExp(`@jsx${kind}\\s+([^\\s*]+)`);
  const options = filename === undefined ? undefined : modules?.tsconfigFor(filename)?.compilerOptions;
  const commented = comments?.map(({ value }) => pattern.exec(value)?.[1]).find(Boolean);
  return commented ?? (kind ? options?.jsxFragmentFactory : options?.jsxFactory);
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
  const name = pragmaOf(plan.source, '') ?? ['h', 'm', 'jsx'].find((each) => importOf(plan, each));
  return name === 'React.createElement' ? undefined : name;
}

export const importsSolid = ({ references }: Plan): boolean =>
  references.scan.program.body.some(
    (node) => node.type === 'ImportDeclaration' && node.source.value === 'solid-js',
  );

/** Whether `<>` would compile and run. */
export const hasFragments = (plan: Plan): boolean =>
  customFactoryOf(plan) === undefined ||
  importOf(plan, pragmaOf(plan.source, 'Frag')) !== undefined ||
  holdsNode(plan.t, plan.references.scan.program, ({ type }) => type === 'JSXFragment');

/** Whether a plain function is a component, which gets its children as React's or Vue's do. Mithril's, say, does not. */
export const hasFunctionComponents = (plan: Plan): boolean =>
  /react|vue|emotion|theme-ui|inferno|hono|motion/.test(
    importOf(plan, customFactoryOf(plan))?.module ?? 'react',
  );
