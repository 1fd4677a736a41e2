// Which folder of src/ may import which. docs/architecture.md explains the layers.

const OPEN_TO_ALL = ['common', 'source', 'rtl', 'runtime'];
const MAY_IMPORT = {
  common: [],
  source: [],
  rtl: [],
  description: [],
  tables: ['description'],
  workers: ['tables'],
  hazards: ['description', 'tables'],
  check: ['description', 'tables', 'hazards'],
  emit: ['description', 'tables'],
  cache: ['description', 'tables', 'emit'],
  lsp: ['description', 'tables', 'cache', 'check', 'report', 'driver'],
  report: ['description', 'tables', 'hazards', 'emit'],
  diff: ['description', 'tables', 'hazards', 'target', 'schedule'],
  conditions: [],
  target: ['conditions'],
  schedule: ['target'],
  c: [],
  loops: ['c'],
  backend: ['c', 'loops', 'conditions', 'target', 'schedule'],
  simulate: ['backend', 'target', 'schedule'],
  view: ['target', 'schedule', 'emit'],
  library: ['driver', 'target', 'schedule', 'diff', 'loops', 'backend', 'view'],
  driver: [
    'description',
    'tables',
    'workers',
    'check',
    'emit',
    'report',
    'diff',
    'cache',
    'conditions',
    'target',
    'schedule',
    'c',
    'loops',
    'backend',
    'simulate',
  ],
};

const MAY_TOUCH_THE_SYSTEM =
  '^src/(cli/|lsp/|cache/|workers/|driver/(analyze|load-|preprocess)|source/(columns|disk|overlay)|emit/(folder|destination))';

module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true } },
    ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
      name: `layer-${folder}`,
      severity: 'error',
      from: { path: `^src/${folder}/` },
      to: { path: '^src/', pathNot: `^src/(${[folder, ...OPEN_TO_ALL, ...allowed].join('|')})/` },
    })),
    {
      name: 'lowest-layers',
      severity: 'error',
      from: { path: '^src/(common|source)/' },
      to: { path: '^src/', pathNot: '^src/(common|$1)/' },
    },
    {
      name: 'runtime-stands-alone',
      severity: 'error',
      from: { path: '^src/runtime/' },
      to: { pathNot: '^src/runtime/' },
    },
    {
      name: 'data-to-data',
      severity: 'error',
      from: { path: '^src/', pathNot: MAY_TOUCH_THE_SYSTEM },
      to: { dependencyTypes: ['core'], pathNot: '^(node:)?(path|buffer)$' },
    },
    { name: 'no-dev-dependencies', severity: 'error', from: { path: '^src/' }, to: { dependencyTypes: ['npm-dev'] } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['require', 'node', 'default'] },
  },
};
