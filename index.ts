export { analyze, type AnalyzeOptions, type Progress } from './clients/analyze.ts';
export { compare, type ComparedRun, type CompareOptions, type Comparison } from './clients/compare.ts';
export { check, type CheckOptions } from './clients/check/index.ts';
export type { CheckReport, Finding, Rule } from './clients/check/findings.ts';
export { formatFindings } from './cli/formats/findings.ts';
export { inspect, type Inspection, type ValueFacts } from './clients/inspect.ts';
export type { CustomSensitivity } from './baseline/sensitivities/custom.ts';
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
export { readResult } from './clients/read-result.ts';
export { why, type Answer, type Question } from './clients/why/index.ts';
export { formatAnswer, formatComparison, formatResult } from './cli/formats/index.ts';
export type { AnswerFormat, ComparisonFormat, ResultFormat } from './cli/formats/names.ts';
export { PRESETS, configSchema, loadConfig } from './tuner/config/index.ts';
export type { Config, ConfigInput, ConfigOptions, Preset } from './tuner/config/index.ts';
export { InputError } from './frontend/input-error.ts';
export type { Host } from './frontend/program.ts';
export { trace, type TraceOptions, type TracedRun } from './frontend/tracing/record.ts';
export { formatTrace } from './frontend/tracing/trace-file.ts';
export type { Trace } from './frontend/tracing/trace.ts';
export { mod, type ModOptions, type ModReport } from './clients/mod.ts';
export { formatMod } from './cli/formats/mod.ts';
export type { PolicyFile } from './clients/policies/policy-file.ts';
export type { Addition, Extension, StageUse } from './clients/stages/public-types.ts';
export { createStage, loadStage, type ExtendOptions, type Stage, type StageOptions } from './clients/stages/stage.ts';
export { watch, type WatchOptions } from './clients/stages/watch.ts';
export { batch, type BatchOptions, type BatchProgress } from './clients/batch/index.ts';
export type { BatchRow } from './clients/batch/rows.ts';
export { serveQueue, type ServeOptions } from './clients/batch/serve.ts';
export { formatBatch, type BatchFormat } from './cli/formats/batch.ts';
export { flows, type FlowOptions } from './clients/flows/index.ts';
export type { Flow, FlowReport, Signature } from './clients/flows/report.ts';
export type { FlowRules } from './clients/flows/rule-types.ts';
export { formatFlows } from './cli/formats/flows.ts';
export { slice, type SliceOptions } from './clients/slice/index.ts';
export type { Slice } from './clients/slice/report.ts';
export { formatSlice } from './cli/formats/slice.ts';
