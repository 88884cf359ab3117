import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, displayPath } from '../../frontend/input-error.ts';
import { isFile } from '../../frontend/inputs/file-system.ts';
import { ramda } from '../../frontend/lazy-require.ts';
import { packagePath } from '../../frontend/package-root.ts';
import type { Host } from '../../frontend/program.ts';
import { JsonFile } from '../../frontend/syntax/json.ts';
import { defaultMegabytes } from './memory.ts';
import {
  HOSTS,
  defaultConfig,
  dottedKeys,
  settingsSchema,
  type Config,
  type ConfigInput,
  type PortableConfig,
} from './schema.ts';
import { didYouMean } from './suggest.ts';
import { Validator, type Place } from './validate.ts';

export const PRESETS = [
  'auto',
  'baseline',
  'tuned-propagation',
  'tuned-field',
  'propagation',
  'field',
  'blended',
] as const;
export type Preset = (typeof PRESETS)[number];

/** It applies unless the config says which analyses run. */
export const DEFAULT_PRESET: Preset = 'auto';

/** The sources of a config. Each overrides those listed before it. */
export interface ConfigOptions {
  readonly preset?: Preset;
  /** The path of a config file, or what such a file would hold. */
  readonly config?: string | ConfigInput;
  /** Assignments to dotted keys, such as `tuning.above=0`. */
  readonly set?: readonly string[];
  /** Paths of trace files, which replace those of the config. */
  readonly trace?: readonly string[];
  readonly host?: Host;
  readonly library?: boolean;
  /** Also analyze a project's test files. */
  readonly tests?: boolean;
  /** In seconds. */
  readonly timeout?: number;
}

export const isPreset = (name: string): name is Preset => PRESETS.some((preset) => preset === name);

/** A test validates the presets, so that a run which uses nothing else does not load ajv. */
const presetLayer = (name: Preset): ConfigInput =>
  new JsonFile(packagePath('configs', `${name}.json`)).value as ConfigInput;

const namesAnalysis = ({ auto, preAnalysis, baseline, contour }: ConfigInput): boolean =>
  auto === false || [preAnalysis, baseline, contour].some((value) => value !== undefined);

function withAbsolutePaths(layer: ConfigInput, folder: string): ConfigInput {
  const { contour, traces, urls, entries } = layer;
  const absolute = (path: string): string => resolve(folder, path);
  return {
    ...layer,
    contour: contour && absolute(contour),
    traces: traces?.map(absolute),
    entries: entries?.map((each) =>
      typeof each === 'string' ? absolute(each) : { ...each, path: absolute(each.path) },
    ),
    urls: urls && Object.fromEntries(Object.entries(urls).map(([url, path]) => [url, absolute(path)])),
  };
}

/** Collects the layers of a config, most general first. */
class Layers {
  readonly list: ConfigInput[] = [];
  readonly #validator = new Validator();
  readonly #files: string[] = [];
  #preset: Preset | undefined;

  addPreset(name: string, place: string): void {
    if (!isPreset(name)) {
      const hint = didYouMean(name, PRESETS) || `; the presets are ${PRESETS.join(', ')}`;
      throw new InputError(`${place}: unknown preset "${name}"${hint}`);
    }
    if (this.#preset && this.#preset !== name) {
      throw new InputError(`${place}: it extends "${name}", but the preset "${this.#preset}" was given too; drop one`);
    }
    this.#preset = name;
    this.list.push(presetLayer(name));
  }

  addFile(path: string): void {
    const file = new JsonFile(path);
    const identity = realpathSync(path);
    if (this.#files.includes(identity)) {
      throw new InputError(`configs extend each other: ${[...this.#files, identity].map(displayPath).join(' -> ')}`);
    }
    this.#files.push(identity);
    this.add(file.value, dirname(path), (keys) => file.place(keys));
  }

  /** Paths in `value` are relative to `folder`. */
  add(value: unknown, folder: string, place: Place): void {
    const layer = this.#validator.check(value, place);
    if (layer.extends !== undefined) this.#addBase(layer.extends, folder, place(['extends']));
    this.list.push(withAbsolutePaths(layer, folder));
  }

  #addBase(base: string, folder: string, place: string): void {
    const path = [base, `${base}.json`].map((name) => resolve(folder, name)).find(isFile);
    if (isPreset(base) || (!path && !/[./\\]/.test(base))) this.addPreset(base, place);
    else if (path) this.addFile(path);
    else throw new InputError(`${place}: it extends ${displayPath(resolve(folder, base))}, which does not exist`);
  }
}

/** A value is JSON, or else a bare string; a list may also be written with commas alone. */
function parseValue(text: string, isList: boolean): unknown {
  if (isList && !text.startsWith('[')) return text.split(',').flatMap((item) => item.trim() || []);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function parseAssignment(assignment: string): unknown {
  const [, key, text] = /^\s*([^=]+?)\s*=(.*)$/s.exec(assignment) ?? [];
  if (!key) throw new InputError(`--set ${assignment}: expected KEY=VALUE, such as tuning.above=0`);
  const settings = new Map(dottedKeys(settingsSchema));
  if (!settings.has(key)) {
    const hint = didYouMean(key, [...settings.keys()]) || `; the keys are ${[...settings.keys()].join(', ')}`;
    throw new InputError(`--set ${assignment}: unknown key "${key}"${hint}`);
  }
  const value = parseValue(text.trim(), settings.get(key)?.type === 'array');
  return key.split('.').reduceRight((inner, name) => ({ [name]: inner }), value);
}

function shorthands({ host, library, tests, timeout, trace }: ConfigOptions): ConfigInput {
  if (host !== undefined && !HOSTS.includes(host)) {
    const hint = didYouMean(String(host), HOSTS) || `; the hosts are ${HOSTS.join(', ')}`;
    throw new InputError(`--host: unknown host "${host}"${hint}`);
  }
  if (timeout !== undefined && !(Number.isFinite(timeout) && timeout > 0)) {
    throw new InputError('--timeout: expected a number of seconds above 0');
  }
  if (trace?.includes('')) throw new InputError('--trace: the file name is empty');
  return { host, library, tests, traces: trace?.map((path) => resolve(path)), budget: { seconds: timeout } };
}

/** A layer as JSON would hold it, so that a key set to undefined overrides nothing, and less the keys about itself. */
function settingsOf(layer: ConfigInput): object {
  const settings = Object.entries(layer).filter(([key]) => key in settingsSchema.properties);
  return JSON.parse(JSON.stringify(Object.fromEntries(settings))) as object;
}

function checkCoherence({ auto, baseline, preAnalysis, contour, writes }: PortableConfig): void {
  if (auto && (!baseline || (preAnalysis === 'none' && contour === null))) {
    throw new InputError('auto needs both the baseline and a contour to choose between; name another preset');
  }
  if (auto && preAnalysis === 'trace')
    throw new InputError('auto does not choose a blended analysis; use --preset blended');
  if (baseline) return;
  if (preAnalysis === 'trace') throw new InputError('a trace only tunes the baseline, but baseline is false');
  if (writes) throw new InputError('only the baseline finds what a write may change, but baseline is false');
  if (contour !== null) throw new InputError('a saved contour only tunes the baseline, but baseline is false');
  if (preAnalysis === 'none') throw new InputError('nothing would run: baseline is false and preAnalysis is "none"');
}

/** Merges a preset, a config and overrides into a config that has every key. Throws an InputError. */
export function loadPortableConfig(options: ConfigOptions = {}): PortableConfig {
  const layers = new Layers();
  if (options.preset !== undefined) layers.addPreset(options.preset, '--preset');
  if (typeof options.config === 'string') layers.addFile(resolve(options.config));
  else if (options.config !== undefined) layers.add(options.config, '.', () => 'config');
  for (const assignment of options.set ?? []) layers.add(parseAssignment(assignment), '.', () => `--set ${assignment}`);

  const base = layers.list.some(namesAnalysis) ? [] : [presetLayer(DEFAULT_PRESET)];
  const settings = [...base, ...layers.list, shorthands(options)].map(settingsOf);
  const config = settings.reduce(
    (merged, layer) => ramda('mergeDeepRight')(merged, layer),
    defaultConfig(),
  ) as PortableConfig;
  checkCoherence(config);
  return config;
}

/** Gives a config without a memory budget that of this machine, for one of so many jobs that run at once. */
export const forThisMachine = (config: PortableConfig, jobs = 1): Config => ({
  ...config,
  budget: { ...config.budget, megabytes: config.budget.megabytes ?? defaultMegabytes(jobs) },
});

/** The config that these options give on this machine. Throws an InputError. */
export const loadConfig = (options: ConfigOptions = {}): Config => forThisMachine(loadPortableConfig(options));
