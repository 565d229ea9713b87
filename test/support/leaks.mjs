// An oracle for `flagfold verify`. Each feature's code holds a mark that no other code does, so a search of the output
// says which features have shipped.
import { readFiles } from './folders.mjs';

const DESSERTS =
  'trifle sorbet strudel waffle nougat praline eclair mousse flan tart pie cake fudge scone'.split(' ');

/** `isPlain`: with maps, a right build must be `absent`. */
const SHAPES = {
  top: ({ on, mark }) => ({ isPlain: true, code: `if (${on}) show(${mark});\nshow(total);` }),
  inlined: ({ on, mark }) => ({
    code: `function react(event) {\n  if (${on}) show(event, ${mark});\n  show(event);\n}\nsubscribe(react);`,
  }),
  exit: ({ on, mark }) => ({
    isPlain: true,
    code: `function draw(cart) {\n  show(cart);\n  if (!${on}) return;\n  show(${mark});\n}\nsubscribe(draw, draw);`,
  }),
  merged: ({ on, mark }) => ({ code: `show('/api/' + (${on} ? 'v${mark}' : 'v1'), total);` }),
  constant: ({ on, mark }) => ({
    code: `import { NEXT } from './versions.js';\nshow('/api/' + (${on} ? NEXT : 'v1'), total);`,
    files: { 'versions.js': `export const NEXT = 'v${mark}';` },
  }),
  template: ({ on, text }) => ({ isPlain: true, code: `show(\`Menu: \${${on} ? '${text}' : ''}\`);` }),
  chunk: ({ on, mark }) => ({
    isPlain: true,
    code: `show(total);\nif (${on}) import('./page.js').then(show);`,
    files: { 'page.js': `export default () => show(${mark});` },
  }),
  hoisted: ({ on, mark }) => ({
    code: `function tip(cart) {\n  if (${on}) {\n    var more = show(cart, ${mark});\n  }\n  return more;\n}\nsubscribe(tip, tip);`,
  }),
  wrapped: ({ on, mark, text }) => ({
    code: `const Menu = watched(() => show(${mark}));\nMenu.displayName = 'Menu';\nif (${on}) show(Menu, '${text}');`,
  }),
  tagged: ({ on, mark, text }) => ({
    code: `const MENU = query\`{ a${mark} }\`;\nif (${on}) show(MENU, '${text}');`,
  }),
  barrel: ({ on, mark, text }) => ({
    code: `import { Menu, List } from './all.js';\nshow(${on} ? [Menu, '${text}'] : List);`,
    files: {
      'all.js': "export { Menu } from './menu.js';\nexport * from './list.js';",
      'menu.js': `export const Menu = watched(() => show(${mark}));`,
      'list.js': 'export const List = () => show(total);',
    },
  }),
  separator: ({ on, mark }) => ({
    code: `show('a\u2028b');\nshow(total);\nif (${on}) show(${mark});\nshow(other, third);\n\n`,
  }),
};

const FEATURES = Object.entries(SHAPES).map(([name, shape], index) => {
  const [mark, text] = [8402003 + index * 31, `Today the kitchen serves warm ${DESSERTS[index]}`];
  return { name, mark, text, ...shape({ on: `isEnabled('${name}')`, mark, text }) };
});

/** The application. Its features are disabled, except in the mode `staging`. */
export const LEAKY_APP = {
  'flags.json': Object.fromEntries(
    FEATURES.map(({ name }) => [name, { state: false, modes: { staging: true } }]),
  ),
  'src/flags.js': 'export const isEnabled = (name) => globalThis.ask(name);',
  'src/main.js': `${FEATURES.map(({ name }) => `import './${name}/index.js';\n`).join('')}show('Your basket is ready now');`,
  ...Object.fromEntries(
    FEATURES.flatMap(({ name, code, files }) =>
      Object.entries({ 'index.js': `import { isEnabled } from '../flags.js';\n${code}\n`, ...files }).map(
        ([file, content]) => [`src/${name}/${file}`, content],
      ),
    ),
  ),
};

/** The features that the output holds, and the verdicts that contradict it. */
export function judge(output, verdicts, { isRight, hasMaps }) {
  const scripts = Object.entries(readFiles(output)).filter(([name]) => /\.[cm]?js$/.test(name));
  const holds = (text) => scripts.some(([, code]) => code.includes(text));
  const shipped = FEATURES.filter(({ mark, text }) => holds(mark) || holds(text));
  const faults = FEATURES.flatMap((feature) => {
    const { result } = verdicts.find(({ name }) => name === feature.name);
    const isWrong = shipped.includes(feature)
      ? result === 'absent'
      : isRight && (result === 'shipped' || (hasMaps && feature.isPlain && result !== 'absent'));
    return isWrong ? `${feature.name}: ${result}` : [];
  });
  return { shipped: shipped.map(({ name }) => name), faults };
}

/** How a build may be made, with the mode that flagfold gets, and what the output then holds. */
export const WAYS = [
  ['folded', 'production', ['wrapped', 'tagged', 'barrel']],
  ['without the plugin', undefined, Object.keys(SHAPES)],
  ['in the wrong mode', 'staging', Object.keys(SHAPES)],
];
