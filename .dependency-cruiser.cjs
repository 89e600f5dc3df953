/** The engine's layers from the bottom up: each may import only itself and those before it. */
const LAYERS = [
  'common',
  'io',
  'values',
  'schema',
  'format',
  'page',
  'files',
  'redo',
  'buffer',
  'mtr',
  'space',
  'dictionary',
  'lock',
  'btree',
  'trx',
  'table',
  'catalog',
  'recovery',
  'background',
  'storage',
  'sql',
  'reader',
  'inspect',
  'transfer',
  'scenario',
  'lab',
  'wire',
];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, at) =>
      forbid(
        `${layer}-imports-only-lower-layers`,
        { path: `^engine/${layer}/` },
        { path: `^engine/(${LAYERS.slice(at + 1).join('|')})/` },
      ),
    ),
    forbid('engine-folders-are-layers', {}, { path: `^engine/(?!(${LAYERS.join('|')})/)` }),
    forbid('engine-stands-alone', { path: '^engine/' }, { path: '^(main|preload|renderer)/|node_modules/electron/' }),
    forbid('electron-stays-in-its-shell', { path: '^main/(?!electron/)' }, { path: 'node_modules/electron/' }),
    forbid('main-ignores-the-renderer', { path: '^(main|preload)/' }, { path: '^renderer/' }),
    forbid(
      'renderer-imports-only-types',
      { path: '^renderer/' },
      { path: '^(engine|main|preload)/', dependencyTypesNot: ['type-only'] },
    ),
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
