// What Vite, webpack and their kin agree on. No other file knows a tool chain's names.

/** What replaces an expression. With null, it is not known. */
export type Defined = string | number | boolean | null;

/** By expression, such as `process.env.NODE_ENV`. */
export type Defines = Readonly<Record<string, Defined>>;

export const MODE_EXPRESSION = 'process.env.NODE_ENV';

export const DEFAULT_MODE = 'production';

export const definesOfMode = (mode: Defined): Defines => ({
  [MODE_EXPRESSION]: mode,
  'import.meta.env.MODE': mode,
  'import.meta.env.DEV': mode === null ? null : mode !== 'production',
  'import.meta.env.PROD': mode === null ? null : mode === 'production',
  'import.meta.env.SSR': false,
  'import.meta.env.BASE_URL': '/',
});

/** Objects whose other members come from the environment of the build: each is a string, or absent. */
export const ENVIRONMENTS: readonly string[] = ['process.env', 'import.meta.env'];

/** Functions that a bundler turns into imports of all the files that match a pattern. */
export const PATTERN_IMPORTS: readonly string[] = ['import.meta.glob', 'import.meta.webpackContext', 'require.context'];

/** Folders whose files a site serves from its root. */
export const PUBLIC_FOLDERS: readonly string[] = ['public', 'static'];

/** The endings of scripts that no browser runs as they are. */
export const COMPILED_SCRIPT = /\.([cm]?ts|[jt]sx|cjs)$/i;

/** What the import of a file that is no code gives. A string is its URL or its text. */
export type AssetKind = 'string' | 'class names' | 'style sheet';

const STYLES = 'css|scss|sass|less|styl|stylus|pcss|postcss';
const IMAGES = 'apng|avif|bmp|cur|gif|ico|jfif|jpe?g|jxl|png|svg|webp';
const MEDIA = 'aac|flac|m4a|mov|mp3|mp4|ogg|opus|vtt|wav|webm';
const FONTS = 'eot|otf|ttf|woff2?';
const DOCUMENTS = 'pdf|txt|webmanifest';

/** The first that matches a path with its query applies. Other queries are for plug-ins, which may make code. */
export const ASSETS: readonly (readonly [RegExp, AssetKind])[] = [
  [/\?(url|raw|inline|no-inline)(&(inline|no-inline))?$/, 'string'],
  [new RegExp(String.raw`\.module\.(${STYLES})$`, 'i'), 'class names'],
  [new RegExp(String.raw`\.(${STYLES})$`, 'i'), 'style sheet'],
  [new RegExp(String.raw`\.(${IMAGES}|${MEDIA}|${FONTS}|${DOCUMENTS})$`, 'i'), 'string'],
];

/** The scripts of a package.json that start its program, best first. */
export const START_SCRIPTS: readonly string[] = ['start', 'start:prod', 'serve', 'dev', 'start:dev'];

/** The commands that run the script that they are given. */
export const RUNNERS: readonly string[] = [
  'node',
  'nodemon',
  'tsx',
  'ts-node',
  'ts-node-dev',
  'ts-node-esm',
  'babel-node',
];

/** Their flags that name a module to run first, and those whose value is no script. */
export const PRELOAD_FLAGS: readonly string[] = ['-r', '--require', '--import'];
export const RUNNER_VALUE_FLAGS: readonly string[] =
  '--loader --env-file --conditions -C --project -P --tsconfig --config --ext -e -w --watch-path --ignore --delay --max-old-space-size'.split(
    ' ',
  );
