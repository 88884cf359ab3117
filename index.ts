export { analyze, type AnalyzeOptions, type Progress } from './clients/analyze.ts';
export { compare, type ComparedRun, type CompareOptions, type Comparison } from './clients/compare.ts';
export { resultSchema } from './clients/result-schema.ts';
export type {
  CallSite,
  Choice,
  Edge,
  Location,
  Metrics,
  Profile,
  Result,
  ResultCut,
  ResultFunction,
  Timings,
} from './clients/result-schema.ts';
export { formatComparison, formatResult, type ComparisonFormat, type ResultFormat } from './cli/formats/index.ts';
export { PRESETS, configSchema, loadConfig } from './tuner/config/index.ts';
export type { Config, ConfigInput, ConfigOptions, Preset } from './tuner/config/index.ts';
export { InputError } from './frontend/input-error.ts';
export type { Host } from './frontend/program.ts';
