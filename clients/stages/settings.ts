import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../frontend/input-error.ts';
import { loadConfig, type Config, type ConfigOptions } from '../../tuner/config/index.ts';
import { defaultConfig } from '../../tuner/config/schema.ts';

const FIXED_KEYS = ['host', 'library', 'exclude', 'urls', 'define', 'parser', 'propagation'] as const;

/** The keys of a config that a stage's contents depend on. */
export type Settings = Pick<Config, (typeof FIXED_KEYS)[number]>;

export const settingsOf = (config: Config): Settings =>
  Object.fromEntries(FIXED_KEYS.map((key) => [key, config[key]])) as Settings;

export const usesStage = ({ auto, preAnalysis, contour }: Config): boolean =>
  !auto && preAnalysis === 'propagation' && contour === null;

/** As `loadConfig`, but the default preset is `propagation`. */
export function loadConfigOrPropagation(options: ConfigOptions): Config {
  const config = loadConfig(options);
  return config.auto && options.preset === undefined ? loadConfig({ ...options, preset: 'propagation' }) : config;
}

export function loadStageConfig(options: ConfigOptions): Config {
  const config = loadConfigOrPropagation(options);
  if (usesStage(config)) return config;
  throw new InputError(
    'a stage holds the propagation-based analysis, so the preset must be propagation or tuned-propagation',
  );
}

/** The config with the stage's own settings. Throws an InputError if it asks for others. */
export function withSettings(config: Config, settings: Settings, host: string): Config {
  const defaults = defaultConfig();
  for (const key of FIXED_KEYS) {
    const saved = key === 'host' ? host : settings[key];
    if (isDeepStrictEqual(config[key], saved) || isDeepStrictEqual(config[key], defaults[key])) continue;
    const [was, now] = [saved, config[key]].map((value) => JSON.stringify(value));
    throw new InputError(`the stage was made with ${key} ${was}, and cannot be extended with ${now}; save it again`);
  }
  return { ...config, ...settings };
}
