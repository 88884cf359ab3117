// The languages that a file's ending tells.
import { extname } from 'node:path';

/** Those that compile to JavaScript with a compiler that the analysis does not have. */
const FOREIGN: ReadonlyMap<string, string> = new Map([
  ['.astro', 'Astro'],
  ['.civet', 'Civet'],
  ['.cjsx', 'CoffeeScript'],
  ['.cljs', 'ClojureScript'],
  ['.coffee', 'CoffeeScript'],
  ['.elm', 'Elm'],
  ['.gjs', 'Glimmer'],
  ['.gts', 'Glimmer'],
  ['.imba', 'Imba'],
  ['.litcoffee', 'CoffeeScript'],
  ['.ls', 'LiveScript'],
  ['.marko', 'Marko'],
  ['.mdx', 'MDX'],
  ['.purs', 'PureScript'],
  ['.res', 'ReScript'],
  ['.riot', 'Riot'],
  ['.svx', 'mdsvex'],
]);

export const foreignLanguageOf = (path: string): string | undefined => FOREIGN.get(extname(path).toLowerCase());

export const isForeignLanguage = (path: string): boolean => foreignLanguageOf(path) !== undefined;

export const isComponent = (path: string): boolean => /\.(vue|svelte)$/i.test(path);

/** A script that Svelte compiles, since it may use runes. */
export const isSvelteModule = (path: string): boolean => /\.svelte\.[jt]s$/i.test(path);
