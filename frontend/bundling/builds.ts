import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../input-error.ts';
import { isDependency, isFile, isFolder } from '../inputs/file-system.ts';
import { readManifest } from '../inputs/manifests.ts';
import { JsonFile, isJsonObject, type JsonObject } from '../syntax/json.ts';
import { fromJson, readStaticConfig, type StaticValue } from '../syntax/static-value.ts';
import { ConfigReader, Settings, blankWebpackConfig, type Alias } from './config-reader.ts';
import { replaced, matches } from './patterns.ts';
import { replacementOfSource } from './replacements.ts';
import { COMMON_SEARCH, COMMON_VIRTUAL, CONFIG_FOLDERS, FRAMEWORK_CONDITIONS } from './tools.ts';
import { PATHS_PLUGINS, TOOLS, type Search, type Tool } from './tools.ts';

const keysAt = (value: unknown): string[] => (isJsonObject(value) ? Object.keys(value) : []);

/** In a list of a config, three dots stand for the tool's own. */
const overriding = (own: readonly string[], configured: readonly string[]): string[] => [
  ...new Set(configured.length > 0 ? configured.flatMap((each) => (each === '...' ? own : [each])) : own),
];

/** Flags such as `--define:A=1` and `--main-fields=a,b`, as the config that they stand for. */
function configOfFlags(line: string): StaticValue {
  const config = new Map<string, unknown>();
  const words = line.match(/(?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|[^\s"'\\])+/g) ?? [];
  for (const word of words) {
    const plain = word.replace(
      /\\(.)|"((?:\\.|[^"\\])*)"|'([^']*)'/g,
      (_, ...parts: (string | undefined)[]) => parts[0] ?? parts[2] ?? parts[1]!.replaceAll('\\"', '"'),
    );
    const [, flag, key, value = ''] =
      /^--([\w-]+)(?::([^=]+))?(?:=(.*))?$/s.exec(plain) ?? ([] as (string | undefined)[]);
    const name = flag?.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    if (name) config.set(name, key ? { ...(config.get(name) as object), [key]: value } : value.split(','));
  }
  return fromJson(Object.fromEntries(config));
}

/** The targets that the first alias which fits gives a specifier. */
export function aliased(aliases: readonly Alias[], specifier: string): (string | false)[] {
  for (const { find, isExact, targets } of aliases) {
    if (typeof find !== 'string') {
      if (matches(find, specifier)) return targets.flatMap((each) => each && (replaced(find, specifier, each) ?? []));
    } else if (specifier === find || (!isExact && specifier.startsWith(`${find}/`))) {
      return targets.map((target) => target && target + specifier.slice(find.length));
    }
  }
  return [];
}

/** The tools of one project, with what their configs say. The configs are read on first use, and never run. */
export class Build {
  /** The one that decides what the tools differ in. Undefined if none of them bundles. */
  readonly bundler: Tool | undefined;
  #settings: Settings | undefined;
  #search: Search | undefined;

  constructor(
    readonly folder: string,
    private readonly tools: readonly Tool[],
    private readonly manifest: JsonObject,
    private readonly files: readonly string[],
    private readonly isForBrowser: boolean,
  ) {
    this.bundler = tools.find(({ search }) => search);
  }

  /** Whether it bundles the code of this host for certain. Otherwise its aliases only find what is not found without. */
  get isInCharge(): boolean {
    return this.isForBrowser || this.bundler?.bundlesServer === true;
  }

  get ignoresCompilerPaths(): boolean {
    const hasPlugin = dependenciesOf(this.manifest).some((name) => PATHS_PLUGINS.includes(name));
    return this.isForBrowser && this.bundler?.needsPathsPlugin === true && !hasPlugin;
  }

  get settings(): Settings {
    return (this.#settings ??= this.#readSettings());
  }

  get search(): Search {
    if (this.#search) return this.#search;
    const own = this.bundler?.search ?? COMMON_SEARCH;
    const { endings, mainFields, conditions } = this.settings;
    const added = dependenciesOf(this.manifest).flatMap((name) =>
      Object.hasOwn(FRAMEWORK_CONDITIONS, name) ? FRAMEWORK_CONDITIONS[name] : [],
    );
    return (this.#search = {
      endings: overriding(own.endings, endings).filter((ending) => ending.startsWith('.')),
      mainFields: [...added, ...overriding(own.mainFields, mainFields), 'main'],
      requireFields: mainFields.length > 0 ? undefined : own.requireFields,
      conditions: [...added, ...overriding(own.conditions, conditions)],
    });
  }

  /** The name of the tool that makes up such a module. */
  makerOf(specifier: string): string | undefined {
    const maker = this.tools.find(({ virtual }) => virtual?.test(specifier))?.name;
    return maker ?? (COMMON_VIRTUAL.test(specifier) ? 'a plug-in' : undefined);
  }

  #readSettings(): Settings {
    const settings = new Settings();
    const readerOf = (name: string): ConfigReader => new ConfigReader(settings, name, this.folder, this.isForBrowser);
    for (const { configs = [], command } of this.tools) {
      for (const { file, dialect, takesConfig } of configs) {
        for (const name of this.files.filter((each) => file.test(each)))
          readerOf(name).read(this.#configAt(name, takesConfig, settings), dialect);
      }
      for (const line of command ? linesRunning(command[0], this.manifest) : [])
        readerOf('package.json').read(configOfFlags(line), command![1]);
    }
    for (const [find, folders] of this.tools.flatMap(({ aliases = {} }) => Object.entries(aliases))) {
      const bases = [...settings.roots, this.folder];
      settings.aliases.push({ find, targets: bases.flatMap((base) => folders.map((each) => resolve(base, each))) });
    }
    for (const [expression, source] of Object.entries(this.bundler?.defines ?? {}))
      if (!settings.replacements.has(expression)) settings.replacements.set(expression, replacementOfSource(source));
    return settings;
  }

  #configAt(name: string, takesConfig: boolean | undefined, { omissions }: Settings): StaticValue {
    const path = join(this.folder, name);
    try {
      if (!/\.[cm]?[jt]s$/.test(name)) return fromJson(new JsonFile(path).value);
      const config = readStaticConfig(path, {
        cwd: this.folder,
        args: takesConfig ? [blankWebpackConfig()] : undefined,
      });
      if (config === undefined) omissions.add(`what only running it would tell, in ${name}`);
      return config;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RangeError)) throw error;
      omissions.add(`what ${name} says, which cannot be read`);
      return undefined;
    }
  }
}

const dependenciesOf = (manifest: JsonObject): string[] => [
  ...keysAt(manifest.dependencies),
  ...keysAt(manifest.devDependencies),
];

const linesRunning = (command: string, { scripts }: JsonObject): string[] =>
  Object.values(isJsonObject(scripts) ? scripts : {})
    .flatMap((script) => (typeof script === 'string' ? script.split(/&&|;/) : []))
    .filter((line) => line.trim().split(/\s+/, 3).includes(command));

function namesIn(folder: string): string[] {
  try {
    return isFolder(folder) ? readdirSync(folder).sort() : [];
  } catch {
    return [];
  }
}

/** Finds the tool chain that a file goes through. */
export class Builds {
  /** By folder. */
  readonly #nearest = new Map<string, Build | undefined>();
  /** That of the first entry. It takes in the dependencies, and the packages of a workspace that have none. */
  #first: Build | undefined;

  constructor(private readonly isForBrowser: boolean) {}

  of(path: string): Build | undefined {
    const own = isDependency(path) ? undefined : this.#nearestTo(path);
    if (own?.bundler) this.#first ??= own;
    return own?.bundler ? own : this.#first?.isInCharge ? this.#first : own;
  }

  #nearestTo(path: string): Build | undefined {
    const start = dirname(path);
    if (this.#nearest.has(start)) return this.#nearest.get(start);
    const hasManifest = isFile(join(start, 'package.json'));
    // A config may lie below the package.json, but none above it counts.
    const isOutermost = hasManifest || dirname(start) === start;
    const build = this.#buildIn(start, hasManifest) ?? (isOutermost ? undefined : this.#nearestTo(start));
    this.#nearest.set(start, build);
    return build;
  }

  #buildIn(folder: string, hasManifest: boolean): Build | undefined {
    const manifest = hasManifest ? readManifest(join(folder, 'package.json')) : {};
    const inner = hasManifest ? CONFIG_FOLDERS : [''];
    const files = inner.flatMap((prefix) => namesIn(join(folder, prefix)).map((name) => prefix + name));
    const dependencies = dependenciesOf(manifest);
    const hasConfig = ({ configs = [] }: Tool): boolean =>
      configs.some(({ file }) => files.some((name) => name !== 'package.json' && file.test(name)));
    const isRun = ({ command }: Tool): boolean => !!command && linesRunning(command[0], manifest).length > 0;
    const isUsed = (tool: Tool): boolean =>
      hasConfig(tool) || isRun(tool) || (tool.packages ?? []).some((name) => dependencies.includes(name));
    // A tool that is only depended on may be there for the tests, or for another tool.
    const isFirmlyUsed = (tool: Tool): boolean =>
      hasConfig(tool) || isRun(tool) || !!tool.aliases || !!tool.bundlesServer;
    const used = TOOLS.filter(isUsed);
    const tools = [...used.filter(isFirmlyUsed), ...used.filter((tool) => !isFirmlyUsed(tool))];
    const isProject = hasManifest ? tools.length > 0 : tools.some(({ search }) => search);
    return isProject ? new Build(folder, tools, manifest, files, this.isForBrowser) : undefined;
  }
}

/** What the tool chain that bundles an entry does and is not understood. `isBundled` says that one is known to. */
export function omissionsAt(builds: Builds, path: string, isBundled: boolean): string[] {
  const build = builds.of(path);
  return build?.bundler && (build.isInCharge || isBundled) ? [...build.settings.omissions] : [];
}
