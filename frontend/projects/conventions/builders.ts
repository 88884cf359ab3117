// Bundlers and the tools around them, whose configs name the entries.
import { SCRIPT } from './layout.ts';
import type { Tool } from './tool.ts';

const PAGE = ['browser'] as const;
const SERVER = ['node'] as const;
const CONFIG = '{js,mjs,ts,cjs,mts,cts}';

const bundler = { bundles: true, configFlags: ['--config', '-c'] } as const;

const VITE_INPUTS = ['rollupOptions', 'rolldownOptions'].flatMap((key) => [
  `build.${key}.input`,
  `build.${key}.input.*`,
]);

/** What webpack puts into every bundle. */
const WEBPACK_GLOBALS = /\b__(?:non_)?webpack_\w+__\b/g;

const vite: Tool = {
  ...bundler,
  name: 'Vite',
  configs: [`vite.config.${CONFIG}`],
  commands: ['vite'],
  configArguments: [{ command: 'build', mode: 'production', isSsrBuild: false, isPreview: false }],
  // Vitest reads the same config.
  isOptional: true,
  settings: { root: { at: ['root'], otherwise: ['.'] } },
  rules: [
    {
      role: 'an input',
      hosts: PAGE,
      at: [...VITE_INPUTS, 'build.lib.entry', 'build.lib.entry.*'],
      within: '<root>',
      files: ['<root>/index.html'],
    },
    { role: 'the server entry', hosts: SERVER, at: ['build.ssr'], within: '<root>', calls: 'all' },
  ],
  libraryAt: ['build.lib'],
};

const webpack: Tool = {
  ...bundler,
  name: 'webpack',
  configs: [
    `{webpack,rspack}.config{,.babel}.${CONFIG}`,
    `{webpack,config/webpack,webpack/webpack,build/webpack}{,.config}.{prod,production}{,.conf,.config}.${CONFIG}`,
  ],
  commands: ['webpack', 'webpack-cli', 'webpack-dev-server', 'rspack'],
  configArguments: [{ production: true }, { mode: 'production' }],
  builds: '',
  settings: { context: { at: ['context'], otherwise: ['.'] } },
  rules: [
    {
      role: 'an entry',
      hosts: PAGE,
      at: ['entry', 'entry.*', 'entry.*.import'],
      within: '<context>',
      files: [`<context>/src/index.${SCRIPT}`],
    },
  ],
  hostIf: [{ at: 'target', matches: /^(async-)?node|^electron[\d.]*-main/, host: 'node' }],
  globalsLike: WEBPACK_GLOBALS,
  libraryAt: ['output.library', 'output.libraryTarget'],
};

const rollup: Tool = {
  ...bundler,
  name: 'Rollup',
  configs: [`rollup.config.${CONFIG}`],
  builds: '',
  rules: [{ role: 'an input', hosts: PAGE, at: ['input', 'input.*'] }],
  hostIf: [{ at: 'output.format', matches: /^(cjs|commonjs)$/, host: 'node' }],
  libraryAt: [''],
};

const createReactApp: Tool = {
  name: 'Create React App',
  commands: ['react-scripts', 'craco', 'react-app-rewired'],
  packages: ['react-scripts'],
  globalsLike: WEBPACK_GLOBALS,
  bundles: true,
  rules: [{ role: 'the entry', hosts: PAGE, files: [`src/index.${SCRIPT}`] }],
};

const vueCli: Tool = {
  ...bundler,
  name: 'Vue CLI',
  configs: ['vue.config.{js,cjs,mjs}'],
  commands: ['vue-cli-service'],
  globalsLike: WEBPACK_GLOBALS,
  rules: [{ role: 'an entry', hosts: PAGE, at: ['pages.*', 'pages.*.entry'], files: ['src/main.{js,ts}'] }],
};

const parcel: Tool = {
  ...bundler,
  name: 'Parcel',
  commands: ['parcel'],
  rules: [{ role: 'an entry', hosts: PAGE, operands: true, files: ['{,src/}index.html'] }],
};

const esbuild: Tool = {
  name: 'esbuild',
  commands: ['esbuild', 'browserify', 'watchify'],
  bundles: true,
  isOptional: true,
  rules: [{ role: 'an entry', hosts: PAGE, operands: true }],
  serverFlag: '--platform=node',
  libraryAt: [''],
};

const angular: Tool = {
  ...bundler,
  name: 'Angular',
  configs: ['angular.json'],
  commands: ['ng'],
  builds: 'projects.*',
  rules: [
    {
      role: 'the entry',
      hosts: PAGE,
      at: ['architect', 'targets'].flatMap((key) => [`${key}.build.options.main`, `${key}.build.options.browser`]),
    },
  ],
  gap: 'with the templates of its components',
};

const nest: Tool = {
  name: 'Nest',
  configs: ['{nest-cli,.nestcli,.nest-cli}.json'],
  commands: ['nest'],
  settings: {
    source: { at: ['projects.*.sourceRoot', 'sourceRoot'], otherwise: ['src'] },
    entry: { at: ['projects.*.entryFile', 'entryFile'], otherwise: ['main'] },
  },
  rules: [{ role: 'the entry', hosts: SERVER, files: ['<source>/<entry>.{ts,js}', '!libs/**'] }],
};

/** Its paths are relative to the workspace. */
const nx: Tool = {
  name: 'Nx',
  configs: ['project.json'],
  isOptional: true,
  rules: [
    {
      role: 'the main file',
      hosts: SERVER,
      at: ['targets.build.options.main', 'targets.build.options.browser'],
      within: '<workspace>',
    },
  ],
  hostIf: [
    { at: 'projectType', matches: /^library$/, host: null },
    { at: 'targets.build.options.index', matches: /\.html$/, host: 'browser' },
  ],
};

const pm2: Tool = {
  name: 'PM2',
  configs: ['{ecosystem,pm2}.config.{js,cjs}', '{ecosystem,pm2}.{json,yml,yaml}'],
  isOptional: true,
  rules: [{ role: 'a process', hosts: SERVER, at: ['apps.script'] }],
};

export const BUILDERS: readonly Tool[] = [
  vite,
  createReactApp,
  vueCli,
  angular,
  parcel,
  nest,
  nx,
  webpack,
  rollup,
  esbuild,
  pm2,
];
