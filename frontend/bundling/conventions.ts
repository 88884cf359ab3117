// What Vite, webpack and their kin agree on. What they differ in is in tools.ts and dialects.ts.

/** What replaces an expression. With null, it is not known. */
export type Defined = string | number | boolean | null;

/** By expression, such as `process.env.NODE_ENV`. */
export type Defines = Readonly<Record<string, Defined>>;

export const MODE_EXPRESSION = 'process.env.NODE_ENV';

export const SERVER_EXPRESSION = 'import.meta.env.SSR';

export const DEFAULT_MODE = 'production';

export const definesOfMode = (mode: Defined): Defines => ({
  [MODE_EXPRESSION]: mode,
  'import.meta.env.MODE': mode,
  'import.meta.env.DEV': mode === null ? null : mode !== 'production',
  'import.meta.env.PROD': mode === null ? null : mode === 'production',
  'import.meta.env.BASE_URL': '/',
});

/** Objects whose other members come from the environment of the build: each is a string, or absent. */
export const ENVIRONMENTS: readonly string[] = ['process.env', 'import.meta.env'];

/** Functions that a bundler turns into imports of all the files that match a pattern. */
export const PATTERN_IMPORTS: Readonly<Record<string, 'glob' | 'eager glob' | 'context' | 'context with options'>> = {
  'import.meta.glob': 'glob',
  'import.meta.globEager': 'eager glob',
  'require.context': 'context',
  'import.meta.webpackContext': 'context with options',
};

/** Variables that webpack and its kin give each module, which may also assign to them. */
export const BUNDLER_GLOBALS: readonly string[] = [
  '__webpack_public_path__',
  '__webpack_nonce__',
  '__webpack_require__',
  '__non_webpack_require__',
];

/** The commands that run a script which they are given. */
export const NODE_COMMAND = /(^|[\\/])(node|tsx|ts-node|npx)(\.exe|\.cmd)?$/;

/** What comes before the name of a file to say how it is loaded: webpack's loaders, or one of Parcel's schemes. */
export const INLINE_LOADERS = /^(-?!*([^!]*-loader[^!]*!+)+|(url|bundle-text|data-url|raw|worklet):)/;

export const ASSET_SCHEMES: Readonly<Record<string, AssetKind>> = {
  'url:': 'script url',
  'worklet:': 'script url',
  'bundle-text:': 'string',
  'data-url:': 'string',
  'raw:': 'string',
};

/** The endings of the files that are read as they are, as scripts or as JSON. A file may also have none. */
export const PLAIN_FILE = /(\.([cm]?[jt]s|[jt]sx|es6?|json|node|vue|svelte)|(^|[\\/])[^.\\/]*)$/i;

/** Folders whose files a site serves from its root. */
export const PUBLIC_FOLDERS: readonly string[] = ['public', 'static'];

/** The endings of scripts that no browser runs as they are. */
export const COMPILED_SCRIPT = /\.([cm]?ts|[jt]sx|cjs|vue|svelte)$/i;

/** What the import of a file that is no code gives. A string is its URL or its text. */
export type AssetKind = 'string' | 'class names' | 'style sheet' | 'worker' | 'shared worker' | 'script url';

const STYLES = 'css|scss|sass|less|styl|stylus|pcss|postcss';
const IMAGES = 'apng|avif|bmp|cur|gif|ico|jfif|jpe?g|jxl|png|svg|webp';
const MEDIA = 'aac|flac|m4a|mov|mp3|mp4|ogg|opus|vtt|wav|webm';
const FONTS = 'eot|otf|ttf|woff2?';
const DOCUMENTS = 'pdf|txt|webmanifest';

/** The first that matches a path with its query applies. Other queries are for plug-ins, which may make code. */
export const ASSETS: readonly (readonly [RegExp, AssetKind])[] = [
  [/\.[cm]?[jt]sx?\?((shared)?worker&)?url(&(shared)?worker|&no-inline)?$/, 'script url'],
  [/\?(inline&)?worker(&inline)?$/, 'worker'],
  [/\?(inline&)?sharedworker(&inline)?$/, 'shared worker'],
  [/\?(url|raw|inline|no-inline)(&(inline|no-inline))?$/, 'string'],
  [new RegExp(String.raw`\.module\.(${STYLES})$`, 'i'), 'class names'],
  [new RegExp(String.raw`\.(${STYLES})$`, 'i'), 'style sheet'],
  [new RegExp(String.raw`\.(${IMAGES}|${MEDIA}|${FONTS}|${DOCUMENTS})$`, 'i'), 'string'],
];
