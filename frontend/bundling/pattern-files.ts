// The files that `import.meta.glob` and `require.context` stand for.
import { dirname, isAbsolute, join, relative } from 'node:path';
import type * as ESTree from 'estree';
import type * as TinyGlobby from 'tinyglobby';
import { isFolder, nearestFile } from '../inputs/file-system.ts';
import { lazyRequire } from '../lazy-require.ts';
import { filesBelow, spellingsOf, specifierOf, withSlashes } from '../modules/file-lists.ts';
import { staticKey, stringValue } from '../scopes/syntax-facts.ts';
import { forEachNode } from '../syntax/tree.ts';
import { PATTERN_IMPORTS } from './conventions.ts';
import { matching, type TextPattern } from './patterns.ts';

export type PatternForm = (typeof PATTERN_IMPORTS)[string];

export interface PatternFiles {
  /** From the key that the program sees to the specifier of the module. */
  readonly specifiers: ReadonlyMap<string, string>;
  readonly isEager: boolean;
  /** The one export that is asked for. */
  readonly member?: string;
}

export interface Importer {
  readonly importerPath: string;
  placesOf(specifier: string): string[];
}

class NotLiteral extends Error {}

/** Bundlers take nothing but literals there. */
function literalOf(node: ESTree.Node | null): unknown {
  if (node?.type === 'Literal')
    return 'regex' in node ? { source: node.regex.pattern, flags: node.regex.flags } : node.value;
  if (node?.type === 'ArrayExpression') return node.elements.map(literalOf);
  if (node?.type === 'ObjectExpression') {
    const entryOf = (each: ESTree.Property | ESTree.SpreadElement): [string, unknown] => {
      const key = each.type === 'Property' ? staticKey(each.key, each.computed) : undefined;
      if (key === undefined) throw new NotLiteral();
      return [key, literalOf((each as ESTree.Property).value)];
    };
    return Object.fromEntries(node.properties.map(entryOf));
  }
  const text = stringValue(node ?? undefined);
  if (text === undefined) throw new NotLiteral();
  return text;
}

type Options = Readonly<Record<string, unknown>>;

function queryOf({ query, as }: Options): string {
  const given = query ?? as ?? '';
  const pairs =
    typeof given === 'string'
      ? [given]
      : Object.entries(given).map(([key, value]) => (value === true || value === '' ? key : `${key}=${value}`));
  return pairs.join('&').replace(/^\??(?=.)/s, '?');
}

/** The folder in which a glob starts, and what is left of it. Undefined if there is no such folder. */
function splitGlob(glob: string, importer: Importer, root: string): [folder: string, rest: string] | undefined {
  if (glob.startsWith('**')) return [root, glob];
  const start = /^(?:[^/*?[{(!]*\/)*/.exec(glob)![0];
  const folder = importer.placesOf(`${start}_`).map(dirname).find(isFolder);
  if (folder === undefined && !/^\.{0,2}\//.test(glob)) throw new NotLiteral();
  return folder === undefined ? undefined : [folder, glob.slice(start.length)];
}

function globbed(written: unknown, options: Options, importer: Importer): PatternFiles {
  const { importerPath } = importer;
  const given = [written].flat();
  if (!given.every((each) => typeof each === 'string')) throw new NotLiteral();
  const root = dirname(nearestFile(importerPath, 'index.html', 'package.json') ?? importerPath);
  const base = typeof options.base === 'string' ? options.base.replace(/\/?$/, '/') : '';
  const { globSync } = lazyRequire('tinyglobby') as typeof TinyGlobby;
  const filesOf = (glob: string): string[] => {
    const [cwd, rest] = splitGlob(glob.startsWith('.') ? base + glob : glob, importer, root) ?? [];
    const ignore = options.exhaustive ? [] : ['**/node_modules/**'];
    const names = rest
      ? globSync(rest, { cwd, ignore, dot: options.exhaustive === true, expandDirectories: false })
      : [];
    return names.map((name) => join(cwd!, name));
  };
  const excluded = new Set(given.filter((glob) => glob.startsWith('!')).flatMap((glob) => filesOf(glob.slice(1))));
  const wanted = given.filter((glob) => !glob.startsWith('!'));
  const files = [...new Set(wanted.flatMap(filesOf))].filter((path) => !excluded.has(path) && path !== importerPath);

  const isRelative = given.every((glob) => /^[.!]/.test(glob));
  const baseFolder = base === '' ? undefined : splitGlob(`${base}*`, importer, root)?.[0];
  const keyOf = (path: string): string => {
    if (baseFolder !== undefined) return specifierOf(path, join(baseFolder, '_'));
    const fromRoot = withSlashes(relative(root, path));
    return isRelative
      ? specifierOf(path, importerPath)
      : fromRoot.startsWith('.') || isAbsolute(fromRoot)
        ? fromRoot
        : `/${fromRoot}`;
  };
  const member = options.import ?? (options.as === 'raw' || options.as === 'url' ? 'default' : undefined);
  return {
    specifiers: new Map(files.sort().map((path) => [keyOf(path), specifierOf(path, importerPath) + queryOf(options)])),
    isEager: options.eager === true,
    member: typeof member === 'string' && member !== '*' ? member : undefined,
  };
}

function context(written: unknown, options: Options, importer: Importer): PatternFiles {
  const { recursive = true, regExp, include, exclude, mode = 'sync' } = options;
  if (typeof written !== 'string') throw new NotLiteral();
  const [, loaders = '', name, query = ''] = /^(.*!)?([^?]*)(\?.*)?$/s.exec(written)!;
  const folder = importer
    .placesOf(`${name.replace(/\/$/, '')}/_`)
    .map(dirname)
    .find(isFolder);
  if (folder === undefined) throw new NotLiteral();
  const select = (pattern: unknown, texts: string[]): string[] => {
    const selected = pattern ? matching(pattern as TextPattern, texts) : texts;
    if (!selected) throw new NotLiteral();
    return selected;
  };
  const all = filesBelow(folder, '', recursive !== false).filter((each) => !/(^|\/)\./.test(each));
  const paths = all.map((each) => withSlashes(join(folder, each)));
  const [included, excluded] = [new Set(select(include, paths)), new Set(exclude ? select(exclude, paths) : [])];
  const keys = new Map(
    all.flatMap((each, index) =>
      included.has(paths[index]) && !excluded.has(paths[index])
        ? spellingsOf(`./${each}`).map((key) => [key, paths[index]])
        : [],
    ),
  );
  const chosen = select(
    regExp,
    [...keys.keys()].filter((key) => key !== '.'),
  ).sort();
  return {
    specifiers: new Map(
      chosen.map((key) => [key, loaders + specifierOf(keys.get(key)!, importer.importerPath) + query]),
    ),
    isEager: mode === 'sync' || mode === 'weak',
  };
}

const known = new WeakMap<ESTree.Node, PatternFiles | undefined>();

/** Undefined if the arguments are not understood. */
export function patternFiles(
  call: ESTree.CallExpression,
  form: PatternForm,
  importer: Importer,
): PatternFiles | undefined {
  if (known.has(call)) return known.get(call);
  try {
    const [first, ...rest] = call.arguments.map(literalOf);
    const [recursive, regExp, mode] = rest;
    const options = form === 'context' ? { recursive, regExp, mode } : { ...(rest[0] as Options) };
    const files = form.startsWith('context')
      ? context(first, options, importer)
      : globbed(first, form === 'eager glob' ? { ...options, eager: true } : options, importer);
    known.set(call, files);
  } catch (error) {
    if (!(error instanceof NotLiteral)) throw error;
    known.set(call, undefined);
  }
  return known.get(call);
}

/** A bundler puts the imports of an eager glob at the top of the module, wherever it stands. */
export function eagerImports(
  ast: ESTree.Program,
  text: string,
  importer: Importer,
): { specifier: string; node: ESTree.Node }[] {
  const calls: ESTree.CallExpression[] = [];
  if (text.includes('import.meta.glob'))
    forEachNode(ast, (node) => node.type === 'CallExpression' && calls.push(node as unknown as ESTree.CallExpression));
  return calls.flatMap((node) => {
    const { callee } = node;
    const isOfMeta = callee.type === 'MemberExpression' && callee.object.type === 'MetaProperty';
    const form = isOfMeta
      ? (PATTERN_IMPORTS[`import.meta.${staticKey(callee.property, callee.computed)}`] as PatternForm | undefined)
      : undefined;
    const files = form?.endsWith('glob') ? patternFiles(node, form, importer) : undefined;
    return files?.isEager ? [...files.specifiers.values()].map((specifier) => ({ specifier, node })) : [];
  });
}
