/** A layer imports only from those before it. */
const LAYERS = ['configs', 'frontend', 'models', 'baseline', 'preanalysis', 'sparse', 'tuner', 'clients', 'cli'];

const SOURCE = `^(${LAYERS.join('|')})/|^index[.]ts$`;

export default {
  forbidden: [
    ...LAYERS.map((layer, index) => ({
      name: `${layer}-imports-only-earlier-layers`,
      severity: 'error',
      from: { path: `^${layer}/` },
      to: { path: `^(${[...LAYERS.slice(index + 1), 'test', 'bench', 'conformance'].join('|')})/|^index[.]ts$` },
    })),
    {
      name: 'only-the-front-end-sees-syntax-trees',
      severity: 'error',
      from: { path: SOURCE, pathNot: '^frontend/' },
      to: { path: '(^|node_modules/)(@types/estree|estree|meriyah|parse5|@typescript-eslint)(/|$)' },
    },
    {
      name: 'no-import-cycles-at-run-time',
      comment: 'Walks over syntax, and semantics in which any operation can call any other, are mutually recursive.',
      severity: 'error',
      from: { pathNot: '^(frontend/(lowering|scopes|syntax/static|tracing/instrument)|baseline/semantics)/' },
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    {
      name: 'the-package-runs-without-dev-dependencies',
      severity: 'error',
      from: { path: SOURCE, pathNot: 'load-thread[.]mjs$|^cli/bundle[.]ts$|^models/generator/web/' },
      to: { dependencyTypes: ['npm-dev', 'npm-no-pkg'], dependencyTypesNot: ['type-only', 'npm-peer'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^models/generated/' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
