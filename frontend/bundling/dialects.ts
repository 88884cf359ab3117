// Where the configs of tool chains keep what decides which code is in a bundle. Each key is a dotted path into a config,
// and the empty one is the config itself.
import type { AssetKind } from './conventions.ts';

export interface Dialect {
  readonly aliases?: readonly string[];
  /** Aliases that count only for what is not found otherwise. */
  readonly fallbacks?: readonly string[];
  /** From an expression to the source text that replaces it. */
  readonly defines?: readonly string[];
  /** From a free variable to the module, and the member of it, that it stands for. */
  readonly provides?: readonly string[];
  /** From a specifier to the global variable that it stands for. */
  readonly externals?: readonly string[];
  readonly endings?: readonly string[];
  readonly mainFields?: readonly string[];
  readonly conditions?: readonly string[];
  /** Where bare names are looked for. */
  readonly folders?: readonly string[];
  /** The folder that a path from the root starts in. */
  readonly root?: readonly string[];
  readonly plugins?: readonly string[];
  /** Which loaders a file goes through. */
  readonly rules?: readonly string[];
  /** Says that the config is for a server if its value matches. */
  readonly server?: readonly [string, RegExp];
  /** The parts that are configs in another dialect, or functions that change a webpack config. */
  readonly parts?: Readonly<Record<string, Dialect>>;
  /** Settings that change the code in ways that are not followed. */
  readonly unread?: readonly string[];
}

export const VITE: Dialect = {
  aliases: ['resolve.alias'],
  defines: ['define'],
  endings: ['resolve.extensions'],
  mainFields: ['resolve.mainFields'],
  conditions: ['resolve.conditions'],
  root: ['root'],
  plugins: ['plugins', 'build.rollupOptions.plugins'],
  unread: ['esbuild.jsxInject', 'resolve.preserveSymlinks'],
};

export const WEBPACK: Dialect = {
  aliases: ['resolve.alias'],
  fallbacks: ['resolve.fallback'],
  externals: ['externals'],
  endings: ['resolve.extensions'],
  mainFields: ['resolve.mainFields'],
  conditions: ['resolve.conditionNames'],
  folders: ['resolve.modules'],
  root: ['context'],
  plugins: ['plugins', 'resolve.plugins'],
  rules: ['module.rules'],
  server: ['target', /node|electron-(main|preload)/],
  unread: ['resolve.mainFiles'],
};

export const ROLLUP: Dialect = { plugins: ['plugins'], externals: ['output.globals'] };

export const RSBUILD: Dialect = {
  aliases: ['resolve.alias', 'source.alias'],
  defines: ['source.define'],
  externals: ['output.externals'],
  plugins: ['plugins'],
  parts: { 'tools.rspack': WEBPACK },
};

export const ESBUILD: Dialect = {
  aliases: ['alias'],
  defines: ['define'],
  endings: ['resolveExtensions'],
  mainFields: ['mainFields'],
  conditions: ['conditions'],
  plugins: ['plugins'],
  server: ['platform', /node/],
  unread: ['inject'],
};

export const BABEL: Dialect = { aliases: ['plugins.alias'], folders: ['plugins.root'], plugins: ['plugins'] };

/** Changes no script, or only as the front end does itself. */
const HARMLESS: Dialect = {};

const anyOf = (names: string): RegExp => new RegExp(`^(${names.trim().split(/\s+/).join('|')})(#.*)?$`);

/** How the first argument of a plug-in is read. A plug-in is known as `package#export`, or by a name in Babel's config. */
export const PLUGINS: readonly (readonly [RegExp, Dialect])[] = [
  [/^(webpack|@rspack\/core)#(\w+\.)*DefinePlugin$/, { defines: [''] }],
  [/^(webpack|@rspack\/core)#(\w+\.)*ProvidePlugin$/, { provides: [''] }],
  [anyOf('@rollup/plugin-inject'), { provides: [''] }],
  [anyOf('@rollup/plugin-alias'), { aliases: ['entries'] }],
  [anyOf('@rollup/plugin-replace'), { defines: ['', 'values'] }],
  [
    anyOf('@rollup/plugin-node-resolve'),
    { endings: ['extensions'], mainFields: ['mainFields'], conditions: ['exportConditions'] },
  ],
  [
    /^(webpack|@rspack\/core)#(\w+\.)*(Environment|HotModuleReplacement|Progress|Banner|SourceMapDevTool)Plugin$/,
    HARMLESS,
  ],
  [/^(webpack|@rspack\/core)#(\w+\.)*(optimize\.|ids\.|NoEmitOnErrors|Html|Copy|CssExtract)/, HARMLESS],
  [
    anyOf(String.raw`
      @vitejs/plugin-(react|react-swc|vue|vue2|vue-jsx|legacy|basic-ssl) @sveltejs/(vite-plugin-svelte|kit/vite)
      @tailwindcss/vite unocss/vite vite-tsconfig-paths vite-plugin-(checker|eslint2?|dts|compression2?|inspect|mkcert)
      vite-plugin-(vue-devtools|singlefile|static-copy) @rsbuild/plugin-(react|vue|sass|less|svelte|type-check)
      @rollup/plugin-(commonjs|json|terser|babel|typescript|image|url) rollup-plugin-(terser|visualizer|postcss|serve)
      rollup-plugin-(livereload|svelte|vue|css-only|copy|typescript2|esbuild)
      (html|copy|clean|terser|eslint|stylelint|compression|fork-ts-checker|css-minimizer)-webpack-plugin
      (tsconfig-paths|case-sensitive-paths)-webpack-plugin mini-css-extract-plugin webpack-(bundle-analyzer|manifest-plugin)
      dotenv-webpack vue-loader(/.*)? @pmmmwh/react-refresh-webpack-plugin
      @babel/.* (transform|syntax|proposal)-.* (babel-plugin-)?(module-resolver|styled-components|istanbul)
      react-refresh/babel @emotion(/babel-plugin)?`),
    HARMLESS,
  ],
];

/** Settings of the replace plug-in that are no expressions. */
export const NOT_DEFINES: readonly string[] =
  'preventAssignment delimiters include exclude values objectGuards sourceMap sourcemap'.split(' ');

/** A plug-in that is written out in a config can change the code only with one of these. */
export const PLUGIN_HOOKS: readonly string[] =
  'apply config resolveId resolveDynamicImport load transform transformIndexHtml renderChunk setup visitor'.split(' ');

/** What a webpack loader, or the `type` of a rule, makes of a file. `code` leaves its meaning as it is. */
export const LOADERS: readonly (readonly [RegExp, AssetKind | 'code'])[] = [
  [anyOf('asset(/.*)? (raw|file|url|html|svg-url|svg-inline|image-webpack)-loader'), 'string'],
  [
    anyOf('css(/.*)? (style|vue-style|css|postcss|sass|less|stylus|resolve-url)-loader mini-css-extract-plugin'),
    'style sheet',
  ],
  [anyOf('worker-loader'), 'worker'],
  [
    anyOf('javascript/.* json (builtin:)?(babel|ts|swc|esbuild|vue|svelte|source-map|thread|cache|eslint|json)-loader'),
    'code',
  ],
];
