// A folder imports only from the layers after its own, and no files form a circle. Both hold for types too.
const LAYERS = [
  'cli|bundlers|babel',
  'retire|verify',
  'project',
  'compile',
  'transforms|prune',
  'plan',
  'references',
  'modules',
  'analysis',
  'options',
  'print',
  'tree',
  'runtime',
];

export default {
  forbidden: [
    { name: 'no-circle', severity: 'error', from: {}, to: { circular: true } },
    ...LAYERS.map((layer, depth) => ({
      name: 'one-way',
      severity: 'error',
      from: { path: `^src/(${layer})/` },
      to: { path: `^src/(${LAYERS.slice(0, depth + 1).join('|')})/`, pathNot: '^src/$1/' },
    })),
  ],
  options: { tsPreCompilationDeps: true, includeOnly: '^src/' },
};
