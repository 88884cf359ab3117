import { resolve } from 'node:path';
import { Imported, ImportedCall, Pattern, StaticFunction, StaticObject } from '../syntax/static-value.ts';
import { alternatives, fromJson, isOpaque, staticAt, staticMembers, staticStrings } from '../syntax/static-value.ts';
import type { StaticValue } from '../syntax/static-value.ts';
import type { AssetKind } from './conventions.ts';
import { LOADERS, NOT_DEFINES, PLUGINS, PLUGIN_HOOKS, type Dialect } from './dialects.ts';
import { matches, type TextPattern } from './patterns.ts';
import { replacementOfSource, type Replacement } from './replacements.ts';

export interface Alias {
  /** A name stands for itself and, unless it is exact, for all below it. */
  readonly find: string | TextPattern;
  readonly isExact?: boolean;
  /** Best first. `false` stands for an empty module. */
  readonly targets: readonly (string | false)[];
}

/** What a loader makes of the files that match. */
export interface Rule {
  readonly test: TextPattern;
  readonly query?: TextPattern;
  readonly gives: AssetKind | { readonly loader: string };
}

/** What the configs of a project say. */
export class Settings {
  readonly aliases: Alias[] = [];
  readonly fallbacks: Alias[] = [];
  readonly replacements = new Map<string, Replacement>();
  readonly externals = new Map<string, string>();
  readonly endings: string[] = [];
  readonly mainFields: string[] = [];
  readonly conditions: string[] = [];
  readonly folders: string[] = [];
  readonly roots: string[] = [];
  readonly rules: Rule[] = [];
  /** What is seen and not understood, in the words of a cut. */
  readonly omissions = new Set<string>();
}

/** What a tool hands to a function that changes its webpack config. */
export const blankWebpackConfig = (): StaticValue =>
  fromJson({
    resolve: { alias: {}, fallback: {}, extensions: ['...'], modules: [], plugins: [] },
    module: { rules: [] },
    plugins: [],
    externals: [],
  });

const SCRIPT_SAMPLES = ['/src/a.js', '/src/a.jsx', '/src/a.ts', '/src/a.tsx'];

const keysOf = (path: string): string[] => path.split('.').filter(Boolean);

/** The text of a string, or the name in `require.resolve('name')`. */
function textOf(value: StaticValue): string | undefined {
  const isResolved = value instanceof ImportedCall && value.module === '' && value.name === 'require.resolve';
  const text = isResolved ? value.args[0] : value instanceof URL ? value.href : value;
  return typeof text === 'string' ? text : undefined;
}

export const loaderKind = (name: string): AssetKind | 'code' | undefined =>
  LOADERS.find(([pattern]) => pattern.test(name.replace(/\?.*/s, '')))?.[1];

/** Takes from one config what decides which code is in the bundle. */
export class ConfigReader {
  #depth = 0;

  constructor(
    private readonly settings: Settings,
    /** Of the config, as a cut names it. */
    private readonly name: string,
    private readonly folder: string,
    private readonly isForBrowser: boolean,
  ) {}

  read(configs: StaticValue, dialect: Dialect): void {
    // A plug-in may be made to hold itself.
    if (this.#depth > 8) return this.#omit('a part that is nested too deeply');
    this.#depth++;
    for (const config of staticAt(configs)) {
      const [key, serverTarget] = dialect.server ?? [];
      const isForServer = key !== undefined && staticStrings(config, key).some((each) => serverTarget!.test(each));
      if (config instanceof StaticObject && !(isForServer && this.isForBrowser)) this.#readOne(config, dialect);
      else if (isOpaque(config)) this.#omit('what only running it would tell');
    }
    this.#depth--;
  }

  #readOne(config: StaticObject, dialect: Dialect): void {
    const { settings } = this;
    const at = (paths: readonly string[] = []): StaticValue[] => paths.flatMap((path) => this.#known(config, path));
    const texts = (paths?: readonly string[]): string[] => at(paths).flatMap((value) => textOf(value) ?? []);
    const members = (paths?: readonly string[]): [string, StaticValue][] => [...staticMembers(at(paths))];

    settings.aliases.push(...at(dialect.aliases).flatMap((value) => this.#aliasesOf(value)));
    settings.fallbacks.push(...at(dialect.fallbacks).flatMap((value) => this.#aliasesOf(value)));
    for (const list of ['endings', 'mainFields', 'conditions'] as const) settings[list].push(...texts(dialect[list]));
    settings.folders.push(...texts(dialect.folders).map((each) => this.#placeOf(each)));
    settings.roots.push(...texts(dialect.root).map((each) => resolve(this.folder, each)));
    for (const [expression, value] of members(dialect.defines))
      if (!NOT_DEFINES.includes(expression)) this.#define(expression, value);
    for (const [name, value] of members(dialect.provides)) {
      const [specifier, ...path] = staticAt(value).flatMap((each) => textOf(each) ?? []) as (string | undefined)[];
      if (specifier === undefined) this.#omit(`what ${name} stands for`);
      else settings.replacements.set(name, { kind: 'module', specifier, path: path as string[] });
    }
    for (const value of at(dialect.externals)) this.#readExternals(value);
    for (const path of dialect.plugins ?? [])
      for (const plugin of staticAt(config, ...keysOf(path))) this.#readPlugin(plugin, dialect);
    for (const rule of at(dialect.rules)) this.#readRule(rule, 0);
    for (const [path, inner] of Object.entries(dialect.parts ?? {}))
      for (const part of staticAt(config, ...keysOf(path))) this.read(applied(part), inner);
    for (const path of dialect.unread ?? [])
      if (staticAt(config, ...keysOf(path)).some((each) => each && !isOpaque(each))) this.#omit(`what ${path} does`);
  }

  #omit(what: string): void {
    this.settings.omissions.add(`${what}, in ${this.name}`);
  }

  /** The values at the path that are known. */
  #known(config: StaticValue, path: string): StaticValue[] {
    const values = staticAt(config, ...keysOf(path));
    const isHidden = (value: StaticValue): boolean => isOpaque(value) && textOf(value) === undefined;
    if (values.some((value) => isHidden(value) || (value instanceof StaticObject && value.rest)))
      this.#omit('what only running it would tell');
    return values.filter((value) => !isHidden(value));
  }

  /** A relative path of a config starts in the project's folder. */
  #placeOf(target: string): string {
    return /^\.\.?([\\/]|$)/.test(target) ? resolve(this.folder, target) : target;
  }

  #aliasesOf(value: StaticValue): Alias[] {
    if (!(value instanceof StaticObject)) return [];
    const { members } = value;
    const isEntry = members.has('find') && members.has('replacement');
    const entries = isEntry ? [[members.get('find'), members.get('replacement')] as const] : [...members];
    return entries.flatMap(([name, replacement]): Alias[] => {
      const leaves = staticAt(replacement);
      const written = leaves.flatMap((each) => (each === false ? each : (textOf(each) ?? [])));
      const isUnderstood = written.length === leaves.length && (typeof name === 'string' || name instanceof Pattern);
      if (!isUnderstood || members.has('customResolver')) this.#omit(`the alias ${textOf(name) ?? 'of a pattern'}`);
      if (name instanceof Pattern) return [{ find: name, targets: written }];
      if (typeof name !== 'string') return [];
      const bare = (text: string): string => text.replace(/(?<=.)\/\*?$/, '');
      // Tools differ on whether a target such as `src/lib` is a package or a folder.
      const places = (target: string): string[] => [...new Set([this.#placeOf(target), resolve(this.folder, target)])];
      const targets = written.flatMap<string | false>((target) => target && places(bare(target)));
      const isExact = /.\$$/.test(name);
      return [{ find: isExact ? name.slice(0, -1) : bare(name), isExact, targets }];
    });
  }

  /** What two configs, or two modes of one, define differently is not known. */
  #define(expression: string, value: StaticValue): void {
    const { replacements } = this.settings;
    const options = alternatives(value).map((option) => (option instanceof StaticFunction ? option.call() : option));
    const candidates = options.map((option): Replacement => {
      if (typeof option === 'string') return replacementOfSource(option);
      return { kind: 'value', value: typeof option === 'number' || typeof option === 'boolean' ? option : null };
    });
    const all = [...candidates, replacements.get(expression) ?? candidates[0]];
    const agree = new Set(all.map((each) => JSON.stringify(each))).size === 1;
    replacements.set(expression, agree ? all[0] : { kind: 'value', value: null });
  }

  #readExternals(value: StaticValue): void {
    if (!(value instanceof StaticObject)) return this.#omit('what its externals stand for');
    for (const [specifier, target] of value.members) {
      const name =
        typeof target === 'string' ? /^(?:(?:var|window|global|root) )?([\w$.]+)$/.exec(target)?.[1] : undefined;
      if (name === undefined) this.#omit(`what the external ${specifier} stands for`);
      else this.settings.externals.set(specifier, name);
    }
  }

  #readPlugin(plugin: StaticValue, { plugins, aliases }: Dialect): void {
    if (!plugin || plugin === true) return;
    if (plugin instanceof StaticObject) {
      // In Babel's config, an object in the list holds the settings of a plug-in.
      const isSettings = aliases?.some((path) => path.startsWith(`${plugins?.[0]}.`));
      const hasHooks = plugin.rest ?? PLUGIN_HOOKS.some((hook) => plugin.members.has(hook));
      const name = staticStrings(plugin, 'name').at(0) ?? 'that is written out';
      return hasHooks && !isSettings ? this.#omit(`what the plug-in ${name} does`) : undefined;
    }
    const isImported = plugin instanceof ImportedCall || plugin instanceof Imported;
    const name = textOf(plugin) ?? (isImported ? `${plugin.module}#${plugin.name}` : undefined);
    const dialect = name === undefined ? undefined : PLUGINS.find(([pattern]) => pattern.test(name))?.[1];
    if (!dialect) {
      const shown = name
        ?.replace(/#default$/, '')
        .replace('#', ' ')
        .trim();
      this.#omit(shown ? `what the plug-in ${shown} does` : 'what a plug-in does that only running it would tell');
    } else if (plugin instanceof ImportedCall && Object.keys(dialect).length > 0) this.read(plugin.args[0], dialect);
  }

  #readRule(rule: StaticValue, depth: number): void {
    if (!(rule instanceof StaticObject) || depth > 4) return;
    for (const inner of [...this.#known(rule, 'oneOf'), ...this.#known(rule, 'rules')])
      this.#readRule(inner, depth + 1);
    const used = [...staticAt(rule, 'use'), ...staticAt(rule, 'loader'), ...staticAt(rule, 'type')];
    const names = used
      .flatMap((each) => (each instanceof StaticObject ? staticAt(each, 'loader') : [each]))
      .filter(Boolean);
    const loaders = names.flatMap((each) =>
      (textOf(each) ?? (each instanceof Imported ? each.module : 'that is computed')).split('!'),
    );
    const unknown = loaders.find((name) => loaderKind(name) === undefined);
    const kind = loaders.map(loaderKind).find((each) => each !== 'code');
    const gives = unknown === undefined ? kind : { loader: unknown };
    if (gives === undefined) return;
    const [tests, [query]] = ['test', 'resourceQuery'].map((key) =>
      staticAt(rule, key).filter((each) => each instanceof Pattern),
    ) as [Pattern[], (Pattern | undefined)[]];
    // Such a rule is for some folders or importers only, and those are not followed.
    const takesScripts = !query && tests.some((test) => SCRIPT_SAMPLES.some((sample) => matches(test, sample)));
    if (takesScripts || (tests.length === 0 && !query && unknown !== undefined))
      return this.#omit(`what the loader ${unknown ?? loaders[0]} does`);
    for (const test of query && tests.length === 0 ? [new Pattern('', '')] : tests)
      this.settings.rules.push({ test, query, gives });
  }
}

/** A function is given a config, which it changes or replaces. */
function applied(part: StaticValue): StaticValue {
  if (!(part instanceof StaticFunction)) return part;
  const config = blankWebpackConfig();
  return part.call(config, new Imported('webpack', 'context')) ?? config;
}
