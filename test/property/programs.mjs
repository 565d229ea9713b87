// Writes a program from a list of numbers. Each number makes one choice and 0 is always the simplest, so
// shrinking the list shrinks the program.
const WRITABLE = ['a', 'b', 'c', 'd'];
// A local must not capture a global that `dev` or an error code inserts.
const NAMES = [...WRITABLE, 'process', 'Error', 'String'];
const DECIDED = [
  "isEnabled('off')",
  "isEnabled('on')",
  '__DEV__',
  "isEnabled('dyn')",
  'MODE',
  'LEVEL',
  'NOTHING',
  'Flags.cart.on',
  'Flags.cart',
  'ENV.MODE',
  'globalThis.__DEV__',
];
const LITERALS = ['0', '1', 'true', 'false', 'null', 'undefined', "''", "'web'"];
const OPERATORS = ['&&', '||', '??', '===', '!==', '==', '<', '>=', '+', ','];

export const TYPED = '// TypeScript\n';

const HEADS = [
  `${TYPED}import { isEnabled } from 'flags';\nimport tool from 'tool';\n`,
  "import { isEnabled } from 'flags';\nimport tool from 'tool';\n",
  "'use strict';\nconst { isEnabled } = require('flags');\nconst tool = require('tool');\n",
  "const { isEnabled } = require('flags');\nvar tool = require('tool');\n",
];

/** Where a statement stands: what it may jump to, and which names its block has taken. */
const functionContext = (depth, params = []) => ({
  depth,
  labels: [],
  lexical: new Set(),
  taken: new Set(params),
  vars: new Set(),
});

/** With `onlyFlags`, the program has none of the other things that the plugin rewrites. */
export function writeProgram(choices, onlyFlags = false) {
  let position = 0;
  let serial = 0;
  const below = (limit) => (choices[position++] ?? 0) % limit;
  const pick = (list) => list[below(list.length)];
  const any = (...makers) => pick(makers)();
  const head = pick(HEADS);
  const isTyped = head.startsWith(TYPED);
  const decided = onlyFlags ? DECIDED.filter((text) => text.startsWith('isEnabled')) : DECIDED;
  const name = () => pick(NAMES);
  const several = (make, most) => Array.from({ length: below(most + 1) }, make);

  const simple = () =>
    any(
      () => pick(decided),
      name,
      () => `log(${serial++})`,
      () => pick(decided),
      () => pick(LITERALS),
      name,
    );

  function expression(depth) {
    if (depth <= 0) return simple();
    const inner = () => expression(depth - 1);
    return any(
      simple,
      simple,
      () => `(${inner()} ${pick(OPERATORS.slice(0, 3))} ${inner()})`,
      () => `(${inner()} ${pick(OPERATORS)} ${inner()})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `(${pick(['!', '!', 'typeof ', 'void ', '-'])}${inner()})`,
      () => `log(${serial++}, ${inner()})`,
      () => `attempt(() => (${inner()})(${inner()}))`,
      () => `attempt(${name()})`,
      () => `(${pick(WRITABLE)} ${pick(['=', '||=', '??=', '+='])} ${inner()})`,
      () => `isEnabled(${pick(["'on'", "'off'"])}, ${inner()})`,
      () => pick(['spy.method', 'spy.value', 'tool', 'tool.method', 'spy']),
      () => `(${inner()})?.${pick(['value', 'method()', 'on', 'k'])}`,
      () =>
        any(
          () => `[${inner()}, ${inner()}]`,
          () => `({ k: ${inner()} })`,
          () => `({ [${inner()}]: 1, ...${inner()} })`,
          () => `\`<\${${inner()}}>\``,
          () => `(delete (${inner()} ${pick(OPERATORS)} ${inner()}))`,
          () => `(delete (${inner()} ? spy.gone : spy.lost))`,
          () => `\`two\n    lines \${${inner()}}\``,
          () => `[${inner()}, ...(${inner()} ? [${several(inner, 2)}] : [])]`,
          () => `({ k: 1, ...(${inner()} && { j: ${inner()} }) })`,
          () => `Boolean(${inner()})`,
          () => (isTyped ? `(${inner()} ${pick(['as any', 'satisfies unknown'])})` : inner()),
          () => `(({ MODE: m, other = ${inner()} } = ENV) => [m, other])(${pick(['', '{ MODE: 1 }'])})`,
        ),
      () =>
        any(
          () => `(() => ${inner()})`,
          () => `(function ${pick(['', 'a'])}${functionTail(depth)})`,
          () => `(class ${classTail(depth)})`,
        ),
    );
  }

  function functionTail(depth) {
    const params = [...new Set(several(name, 1))];
    const list = params.map((param) => (below(3) === 2 ? `${param} = ${expression(1)}` : param));
    return `(${list}) { spend(); ${statements(functionContext(depth - 1, params))} }`;
  }

  function classTail(depth) {
    const member = () =>
      any(
        () => `method${functionTail(depth)}`,
        () => `static k = ${expression(1)};`,
        () => `k = ${expression(1)};`,
        () => `[${expression(1)}]() {}`,
        () => `static { ${statements({ ...functionContext(depth - 1), cannotReturn: true })} }`,
      );
    return `${below(4) === 3 ? `extends ${name()} ` : ''}{ ${several(member, 2).join(' ')} }`;
  }

  /** A name that `kind` may declare here, which it then takes. */
  function declare(context, kind) {
    const { taken, lexical, vars } = context;
    const isFree = (id) => (kind === 'var' ? !lexical.has(id) : !taken.has(id) && !vars.has(id));
    const id = pick([...NAMES.filter(isFree), `v${serial++}`]);
    for (const set of kind === 'var' ? [vars] : [taken, lexical]) set.add(id);
    return id;
  }

  function variables(context, kind = pick(['const', 'var', 'let'])) {
    const id = () => declare(context, kind);
    const value = () => expression(2);
    const declarator = any(
      () => `${id()} = ${value()}`,
      () => `${id()} = ${value()}`,
      () => `${id()} = ${value()}, ${id()} = ${value()}`,
      () => `[${id()}, ${id()} = ${value()}] = [${value()}, ${value()}]`,
      () => `{ k: ${id()}, ...${id()} } = { k: ${value()}, j: 2 }`,
      () => `{ ${pick(['value', 'method'])}: ${id()} } = ${pick(['spy', 'tool'])}`,
      () => (kind === 'const' ? `${id()} = () => ${value()}` : id()),
      () =>
        any(
          () => `{ MODE: ${id()} } = ENV`,
          () => `{ MODE: ${id()} = 1, other: ${id()} } = ENV`,
          () => `{ cart: { on: ${id()} } } = Flags`,
          (alias = `v${serial++}`) => `${alias} = ENV, ${id()} = ${alias}.MODE`,
          () => `${id()} = { k: ${simple()} }`,
        ),
    );
    return `${kind} ${declarator}`;
  }

  const nested = (context, changes) => ({
    ...context,
    depth: context.depth - 1,
    lexical: new Set(context.lexical),
    taken: new Set(),
    ...changes,
  });
  const block = (context, changes) => `{ ${statements(nested(context, changes))} }`;
  const body = (context, changes) =>
    below(3) === 2 ? statement(nested(context, changes), false) : block(context, changes);

  function jump({ labels, inLoop, inSwitch, cannotReturn }) {
    return pick([
      ...(cannotReturn ? [] : [`return ${expression(1)};`, 'return;']),
      ...(inLoop || inSwitch ? ['break;', 'break;'] : []),
      ...(inLoop ? ['continue;'] : []),
      ...labels.map((label) => `break ${label};`),
      `throw ${serial++};`,
    ]);
  }

  function loop(outer) {
    const context = nested(outer, { depth: outer.depth });
    const repeated = () => `{ spend(); ${statements(nested(context, { inLoop: true }))} }`;
    return any(
      () => `while (${expression(2)}) ${repeated()}`,
      () => `do ${repeated()} while (${expression(2)});`,
      () => `for (${variables(context)}; ${expression(2)}; ${expression(0)}) ${repeated()}`,
      (kind = pick(['const', 'var'])) => `for (${kind} ${declare(context, kind)} of [0, 1]) ${repeated()}`,
    );
  }

  function switchStatement(context) {
    const inner = nested(context, { inSwitch: true });
    // No function in it: Babel's scopes, which the property checks, put that inside the switch.
    const subject = any(
      simple,
      () => 'true',
      () => `(${simple()} ${pick(OPERATORS)} ${simple()})`,
    );
    const clause = (head) => `${head}: ${statements(inner, 2)} ${pick(['break;', '', 'break;'])}`;
    const defaultAt = below(5);
    const cases = several((_, index) => {
      if (index === defaultAt) return clause('default');
      return clause(`case ${below(2) ? expression(1) : pick(LITERALS)}`);
    }, 4);
    return `switch (${subject}) { ${cases.join(' ')} }`;
  }

  function typeScript(context) {
    const id = `T${serial++}`;
    const use = (value) => `if (${simple()}) log(${serial++}, ${value});`;
    return any(
      () => `enum ${id} { A = 'x', B = ${pick(['1', `log(${serial++})`])} } ${use(`${id}.A`)}`,
      () =>
        `function ${id}(${name()}: number): void; function ${id}${functionTail(context.depth)} ${use(`attempt(${id})`)}`,
      () => `type ${id} = (${name()}: number) => typeof ${name()}; ${use(`null as ${id}`)}`,
      () => `interface ${id} { ${name()}: number } const ${id} = () => ${simple()}; ${use(`attempt(${id})`)}`,
    );
  }

  /** A block that a flag keeps, whose braces `retire` may want to drop. Its name may stand outside it too. */
  function keptBlock(context, id = `s${serial++}`) {
    const read = () => `attempt(() => ${id});`;
    const declaration = () =>
      any(
        () => `const ${id} = ${serial++};`,
        () => `let ${id} = ${simple()};`,
        () => `class ${id} { static k = ${serial++}; }`,
        () => `function ${id}() { return ${serial++}; }`,
        () => `const { k: ${id} } = { k: ${serial++} };`,
      );
    const scope = (own = pick([`s${serial++}`, id])) =>
      any(
        () => `for (const ${own} of [0, 1]) log(${serial++}, ${own}, ${id});`,
        () => `for (const ${own} in { k: 1 }) { ${read()} }`,
        () => `for (let ${own} = 0; ${own} < 1; ${own}++) ${read()}`,
        () => `try { throw ${serial++}; } catch (${own}) { ${read()} }`,
        () => `attempt(() => class ${own} { static k = log(${serial++}, typeof ${id}); });`,
        () => `switch (0) { default: let ${own} = ${serial++}; ${read()} }`,
        () => (context.depth > 0 ? keptBlock(nested(context), own) : read()),
        () => statement(nested(context), false),
      );
    const kept = () => {
      const parts = [...several(scope, 1), pick([declaration, declaration, read])(), ...several(scope, 2)];
      const inner = `{ ${parts.join(' ')} ${read()} }`;
      return pick([`if (isEnabled('on')) ${inner}`, `if (isEnabled('off')) ${block(context)} else ${inner}`]);
    };
    const outside = (make) => pick([() => '', make])();
    // Without the label, tsc takes a group before this block for an arrow function's parameters.
    return `l${serial++}: { ${outside(declaration)} ${kept()} ${outside(kept)} ${outside(read)} }`;
  }

  function statement(context, mayDeclare = true) {
    const { depth, labels } = context;
    const branch = () => `if (${expression(below(3))}) ${body(context)}`;
    const flat = [
      () => `log(${serial++}, ${expression(2)});`,
      () => `${variables(context, mayDeclare ? undefined : 'var')};`,
      () => `${variables(context, mayDeclare ? undefined : 'var')};`,
      () => `${expression(3)};`,
      () => `if (${expression(below(2))}) ${jump(context)}`,
      () =>
        any(
          () => `invariant(${expression(1)}, 'message');`,
          () => `warning(!${expression(1)}, ${expression(1)});`,
          () => jump(context),
          () => `({ MODE: ${pick(WRITABLE)} } = ENV);`,
        ),
    ];
    const deep = [
      branch,
      () => `${branch()} else ${body(context)}`,
      () => (mayDeclare ? `function ${declare(context, 'let')}${functionTail(depth)}` : branch()),
      () => (mayDeclare ? `class ${declare(context, 'let')} ${classTail(depth)}` : branch()),
      () => loop(context),
      () => switchStatement(context),
      (label = `l${serial++}`) => `${label}: ${body(context, { labels: [...labels, label] })}`,
      () => `try ${block(context)} catch (error) { log(error); ${statements(nested(context), 1)} }`,
      () => `try ${block(context)} finally ${block(context)}`,
      () => `attempt(function ${functionTail(depth)});`,
    ];
    if (onlyFlags) deep.push(...Array(2).fill(() => keptBlock(context)));
    if (isTyped && mayDeclare) deep.push(() => typeScript(context));
    return any(...flat, ...(depth > 0 ? deep : []));
  }

  function statements(context, most = 4) {
    return several(() => statement(context), most).join('\n');
  }

  const top = { ...functionContext(3), cannotReturn: true };
  // An error ends the part that it is in, so several parts run more of the program.
  const part = () => `attempt(function () { ${statements(functionContext(3), 6)} });`;
  return head + [statements(top, 2), part(), part(), statements(top), part(), statements(top)].join('\n');
}
