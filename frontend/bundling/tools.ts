// What each tool chain does without being told.
import { BABEL, ESBUILD, ROLLUP, RSBUILD, VITE, WEBPACK, type Dialect } from './dialects.ts';

/** How a package's files are picked. `import` or `require`, and in a page `browser`, are conditions anyway. */
export interface Search {
  readonly endings: readonly string[];
  readonly mainFields: readonly string[];
  /** Those that `require` tries first, and then the index, if they differ. */
  readonly requireFields?: readonly string[];
  readonly conditions: readonly string[];
}

/**
 * Node gives all of `module.exports` as the default import. A tool gives `exports.default` if there is `__esModule`, but
 * to importers with some endings, and with others in a package of the type `module`, it does as Node does.
 */
export interface Interop {
  readonly endings?: RegExp;
  readonly inModulePackage?: RegExp;
  /** It depends on the tool's version, or on whether it builds or serves. */
  readonly isUncertain?: boolean;
}

export interface Tool {
  readonly name: string;
  /** A project that depends on one of these uses it. So does one that has a config of it. */
  readonly packages?: readonly string[];
  /** By its path from the project's folder. With `takesConfig`, its function changes a webpack config. */
  readonly configs?: readonly { readonly file: RegExp; readonly dialect: Dialect; readonly takesConfig?: boolean }[];
  /** The command whose flags, such as `--define:A=1`, are a config. */
  readonly command?: readonly [string, Dialect];
  /** Without it, the tool only adds aliases. */
  readonly search?: Search;
  readonly interop?: Interop;
  /** From a prefix to folders of the project, of which the first that has the file counts. */
  readonly aliases?: Readonly<Record<string, readonly string[]>>;
  /** The specifiers of modules that it makes up. */
  readonly virtual?: RegExp;
  /** From a free variable to the source text that replaces it. */
  readonly defines?: Readonly<Record<string, string>>;
  /** Whether an ES module may use `require` too. */
  readonly hasRequire?: boolean;
  /** Whether the import of an image gives an object or a component rather than its URL. */
  readonly wrapsImages?: boolean;
  readonly bundlesServer?: boolean;
  /** Whether it follows the `paths` of a tsconfig.json only with one of the PATHS_PLUGINS. */
  readonly needsPathsPlugin?: boolean;
}

const named = (stem: string): RegExp => new RegExp(String.raw`^${stem}\.[cm]?[jt]s$`);

export const COMMON_SEARCH: Search = {
  endings: ['.js', '.json', '.mjs', '.cjs', '.jsx'],
  mainFields: ['browser', 'module', 'main'],
  conditions: ['module'],
};

export const COMMON_INTEROP: Interop = { endings: /\.m[jt]s$/, inModulePackage: /\.[jt]sx?$/, isUncertain: true };

/** Rollup and its kin let any plug-in make such modules. */
export const COMMON_VIRTUAL = /^(virtual:|\0|~icons\/|\/@)/;

const LIKE_VITE = {
  search: {
    endings: ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json'],
    mainFields: ['browser', 'module', 'jsnext:main', 'jsnext', 'main'],
    conditions: ['module', 'production'],
  },
  interop: COMMON_INTEROP,
};

const LIKE_WEBPACK = {
  search: { ...COMMON_SEARCH, endings: ['.js', '.json'], conditions: ['webpack', 'module', 'production'] },
  interop: { endings: /\.mjs$/, inModulePackage: /\.js$/ },
  defines: { global: 'globalThis', 'module.hot': 'false', __webpack_hash__: '?' },
  hasRequire: true,
};

const webpackWith = (...endings: string[]): typeof LIKE_WEBPACK => ({
  ...LIKE_WEBPACK,
  search: { ...LIKE_WEBPACK.search, endings },
});

/** Where several are found, the first decides what they differ in. */
export const TOOLS: readonly Tool[] = [
  {
    name: 'Next.js',
    packages: ['next'],
    configs: [
      {
        file: named(String.raw`next\.config`),
        dialect: {
          aliases: ['turbopack.resolveAlias', 'experimental.turbo.resolveAlias'],
          defines: ['compiler.define'],
          parts: { webpack: WEBPACK },
          unread: ['turbopack.rules', 'modularizeImports', 'experimental.swcPlugins'],
        },
      },
    ],
    ...webpackWith('.js', '.mjs', '.tsx', '.ts', '.jsx', '.json'),
    wrapsImages: true,
    bundlesServer: true,
  },
  {
    name: 'Nuxt',
    packages: ['nuxt'],
    configs: [
      {
        file: named(String.raw`nuxt\.config`),
        dialect: { aliases: ['alias'], root: ['srcDir'], parts: { vite: VITE } },
      },
    ],
    ...LIKE_VITE,
    aliases: {
      '~': ['app', '.'],
      '@': ['app', '.'],
      '~~': ['.'],
      '@@': ['.'],
      '#shared': ['shared'],
      '#server': ['server'],
    },
    virtual: /^#/,
    bundlesServer: true,
  },
  {
    name: 'SvelteKit',
    packages: ['@sveltejs/kit'],
    ...LIKE_VITE,
    aliases: { $lib: ['src/lib'] },
    virtual: /^\$(app\/|env\/|service-worker$)/,
    bundlesServer: true,
  },
  {
    name: 'Astro',
    packages: ['astro'],
    configs: [{ file: named(String.raw`astro\.config`), dialect: { parts: { vite: VITE } } }],
    ...LIKE_VITE,
    virtual: /^astro:/,
    wrapsImages: true,
    bundlesServer: true,
  },
  { name: 'Remix', packages: ['@remix-run/dev', '@react-router/dev'], ...LIKE_VITE, bundlesServer: true },
  {
    name: 'Vite',
    packages: ['vite'],
    configs: [
      { file: named(String.raw`vite(st)?\.config`), dialect: VITE },
      {
        file: named(String.raw`electron\.vite\.config`),
        dialect: { parts: { main: VITE, preload: VITE, renderer: VITE } },
      },
    ],
    needsPathsPlugin: true,
    ...LIKE_VITE,
  },
  {
    name: 'Create React App',
    packages: ['react-scripts'],
    configs: [
      {
        file: named(String.raw`craco\.config`),
        dialect: {
          aliases: ['webpack.alias'],
          plugins: ['plugins.plugin', 'webpack.plugins.add'],
          parts: { 'webpack.configure': WEBPACK },
        },
      },
      { file: named('config-overrides'), dialect: WEBPACK, takesConfig: true },
    ],
    ...webpackWith(
      '.web.mjs',
      '.mjs',
      '.web.js',
      '.js',
      '.web.ts',
      '.ts',
      '.web.tsx',
      '.tsx',
      '.json',
      '.web.jsx',
      '.jsx',
    ),
  },
  {
    name: 'Vue CLI',
    packages: ['@vue/cli-service'],
    configs: [
      {
        file: named(String.raw`vue\.config`),
        dialect: { parts: { configureWebpack: WEBPACK }, unread: ['chainWebpack'] },
      },
    ],
    ...webpackWith('.tsx', '.ts', '.mjs', '.js', '.jsx', '.vue', '.json'),
    aliases: { '@': ['src'] },
  },
  {
    name: 'Rsbuild',
    packages: ['@rsbuild/core'],
    configs: [{ file: named(String.raw`rsbuild\.config`), dialect: RSBUILD }],
    ...webpackWith('.ts', '.tsx', '.mjs', '.js', '.jsx', '.json'),
  },
  {
    name: 'webpack',
    packages: ['webpack', '@rspack/core'],
    configs: [{ file: named(String.raw`((config|build|webpack)/)?(webpack|rspack)(\.[\w-]+)+`), dialect: WEBPACK }],
    needsPathsPlugin: true,
    ...LIKE_WEBPACK,
  },
  {
    name: 'Parcel',
    packages: ['parcel', 'parcel-bundler'],
    configs: [{ file: /^package\.json$/, dialect: { aliases: ['alias'] } }],
    search: {
      endings: ['.mjs', '.js', '.jsx', '.cjs', '.json'],
      mainFields: ['browser', 'module', 'main'],
      conditions: ['module', 'production'],
    },
    interop: {},
    aliases: { '~': ['.'] },
    defines: { global: 'globalThis', 'module.hot': 'false' },
    hasRequire: true,
  },
  {
    name: 'Rollup',
    packages: ['rollup'],
    configs: [{ file: named(String.raw`rollup\.config`), dialect: ROLLUP }],
    search: { ...COMMON_SEARCH, endings: ['.mjs', '.js', '.json'], conditions: ['module', 'production'] },
    interop: {},
  },
  {
    name: 'esbuild',
    packages: ['esbuild'],
    configs: [{ file: named(String.raw`((scripts|config)/)?esbuild(\.[\w-]+)*`), dialect: ESBUILD }],
    command: ['esbuild', ESBUILD],
    search: {
      ...COMMON_SEARCH,
      endings: ['.tsx', '.ts', '.jsx', '.js', '.css', '.json'],
      requireFields: ['browser', 'main'],
    },
    interop: { ...COMMON_INTEROP, isUncertain: false },
    hasRequire: true,
  },
  {
    name: 'Svelte',
    packages: ['svelte'],
    configs: [{ file: named(String.raw`svelte\.config`), dialect: { aliases: ['kit.alias'] } }],
  },
  { name: 'Babel', configs: [{ file: /^(\.babelrc(\.json|\.c?js)?|babel\.config\.(json|[cm]?js))$/, dialect: BABEL }] },
  {
    name: 'module-alias',
    packages: ['module-alias'],
    configs: [{ file: /^package\.json$/, dialect: { aliases: ['_moduleAliases'], folders: ['_moduleDirectories'] } }],
  },
];

export const PATHS_PLUGINS: readonly string[] = ['vite-tsconfig-paths', 'tsconfig-paths-webpack-plugin'];

/** The folders of a project in which configs lie. */
export const CONFIG_FOLDERS: readonly string[] = ['', 'config/', 'build/', 'webpack/', 'scripts/'];

/** The conditions, which are also fields of a package.json, that the plug-in for such a dependency adds. */
export const FRAMEWORK_CONDITIONS: Readonly<Record<string, string>> = { svelte: 'svelte', 'solid-js': 'solid' };
