export {
  DEFAULT_PRESET,
  PRESETS,
  forThisMachine,
  isPreset,
  loadConfig,
  loadPortableConfig,
  type ConfigOptions,
  type Preset,
} from './load.ts';
export { HOSTS, configSchema, settingsSchema, type Config, type ConfigInput, type PortableConfig } from './schema.ts';
export { didYouMean } from './suggest.ts';
