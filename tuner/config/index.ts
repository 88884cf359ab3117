export { DEFAULT_PRESET, PRESETS, isPreset, loadConfig, type ConfigOptions, type Preset } from './load.ts';
export { HOSTS, configSchema, settingsSchema, type Config, type ConfigInput } from './schema.ts';
export { didYouMean } from './suggest.ts';
