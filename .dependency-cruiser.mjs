// A folder imports only from the layers after its own, and no files form a cycle. Both hold for types too.
const LAYERS = [
  'cli/commands',
  'cli/init|cli/check|cli/verify|cli/retire',
  'cli/project|bundlers|babel',
  'compile',
  'transforms|prune',
  'engine/plan',
  'engine/references',
  'engine/modules',
  'engine/analysis',
  'engine/print',
  'options',
  'ast',
  'util|runtime',
];

export default {
  forbidden: [
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    ...LAYERS.map((layer, depth) => ({
      name: 'one-way',
      severity: 'error',
      from: { path: `^src/(${layer})/` },
      to: { path: `^src/(${LAYERS.slice(0, depth + 1).join('|')})/`, pathNot: '^src/$1/' },
    })),
    {
      name: 'builds-never-load-the-command',
      severity: 'error',
      from: { pathNot: '^src/cli/' },
      to: { path: '^src/cli/' },
    },
    {
      name: 'only-the-command-uses-this-so-move-it-to-cli',
      severity: 'error',
      from: { path: '^src/(index|gate|babel/plugin|bundlers/[^/]+|runtime/index)\\.ts$' },
      to: { pathNot: '^src/(cli/|bundlers/|(index|gate|runtime/index)\\.ts)', reachable: false },
    },
  ],
  options: { tsPreCompilationDeps: true, includeOnly: '^src/' },
};
