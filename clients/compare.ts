import { InputError } from '../frontend/input-error.ts';
import { expandGlobs } from '../frontend/inputs/globs.ts';
import {
  forThisMachine,
  loadPortableConfig,
  type Config,
  type ConfigOptions,
  type PortableConfig,
  type Preset,
} from '../tuner/config/index.ts';
import { planOptionsOf } from '../tuner/config/plan-options.ts';
import { explainedMisses, measuredAgainst, type ExplainedEdge } from './accuracy/index.ts';
import { inquire, type Progress } from './analyze.ts';
import type { Choice, Metrics, Result, Timings } from './result-schema.ts';

export interface CompareOptions extends Omit<ConfigOptions, 'preset' | 'config'> {
  /** Without presets or configs, the paper's four analyzers are compared. */
  readonly presets?: readonly Preset[];
  /** Paths of config files. */
  readonly configs?: readonly string[];
  /** Runs each preset or config once with each of these, such as `fs` and `5.4-stack`. */
  readonly sensitivities?: readonly string[];
  /** Traces, or call graphs in Jelly's format. Each measures the subjects that it has recorded. */
  readonly against?: readonly string[];
  readonly onProgress?: (progress: Progress & { subject: string; analyzer: string }) => void;
  readonly signal?: AbortSignal;
}

/** One analyzer, which is a preset or a config file, on one subject. */
export interface ComparedRun extends Pick<Result, 'loadErrors' | 'status' | 'sound'> {
  subject: string;
  analyzer: string;
  /** Under `auto`. */
  choice?: Choice;
  /** How many there are. */
  cuts: number;
  metrics: Metrics;
  /** The calls of what may not be a function, and the accesses to what may be nullish. A pre-analysis cannot tell. */
  warnings?: number;
  /** Only if it was measured against recorded runs. */
  missedEdges?: ExplainedEdge[];
  /** Peak memory is left out: it belongs to the process, which all the runs share. */
  timings: Omit<Timings, 'peakMegabytes'>;
}

export interface Comparison {
  formatVersion: 1;
  /** In a sweep, `base` is the preset or config file, and `name` adds the sensitivity. */
  analyzers: { name: string; base?: string; config: Config }[];
  /** By subject, then in the order of `analyzers`. */
  runs: ComparedRun[];
}

const PAPER_PRESETS: readonly Preset[] = ['baseline', 'tuned-propagation', 'tuned-field', 'field'];

export type PortableAnalyzer = Omit<Comparison['analyzers'][number], 'config'> & { config: PortableConfig };

export function portableAnalyzersOf(options: Omit<CompareOptions, 'onProgress'>): PortableAnalyzer[] {
  const { presets = [], configs = [], sensitivities = [], set = [] } = options;
  const byDefault: readonly Preset[] = options.trace ? [...PAPER_PRESETS, 'blended'] : PAPER_PRESETS;
  const chosen = presets.length + configs.length > 0 ? presets : byDefault;
  // Beside a blended analysis, the other presets are meant to be static.
  const traceFor = (preset: Preset): CompareOptions['trace'] =>
    preset === 'blended' || !chosen.includes('blended') ? options.trace : undefined;
  const bases = [
    ...[...new Set(chosen)].map((preset) => ({
      name: preset,
      source: { ...options, preset, trace: traceFor(preset) },
    })),
    ...[...new Set(configs)].map((config) => ({ name: config, source: { ...options, config } })),
  ];
  return bases.flatMap(({ name, source }) => {
    const config = loadPortableConfig(source);
    const sweep = [...new Set(sensitivities)].map((sensitivity) => ({
      name: `${name}/${sensitivity}`,
      base: name,
      config: loadPortableConfig({ ...source, set: [...set, `sensitivity=${sensitivity}`] }),
    }));
    // A pre-analysis has no sensitivity, and would give the same result each time.
    return sweep.length > 0 && config.baseline ? sweep : [{ name, config }];
  });
}

export const analyzersOf = (options: Omit<CompareOptions, 'onProgress'>): Comparison['analyzers'] =>
  portableAnalyzersOf(options).map((analyzer) => ({ ...analyzer, config: forThisMachine(analyzer.config) }));

function summarize({
  loadErrors,
  status,
  sound,
  cuts,
  metrics,
  timings,
  against,
  config: { choice },
}: Result): Omit<ComparedRun, 'subject' | 'analyzer'> {
  const { frontend, preAnalysis, mainAnalysis, total } = timings;
  return {
    ...(loadErrors && { loadErrors }),
    status,
    sound,
    ...(choice && { choice }),
    cuts: cuts.length,
    metrics,
    ...(against && { missedEdges: explainedMisses({ against, cuts }) }),
    timings: { frontend, preAnalysis, mainAnalysis, total },
  };
}

/**
 * Runs each analyzer on each subject, one at a time so that the timings are fair. A subject is an entry, or a list of
 * entries that form one program. A pattern gives a subject for each file that it matches.
 */
export async function compare(
  subjects: readonly (string | readonly string[])[],
  options: CompareOptions = {},
): Promise<Comparison> {
  const analyzers = analyzersOf(options);
  const single = expandGlobs(subjects.filter((subject) => typeof subject === 'string'));
  const lists = [...single.map((entry) => [entry]), ...subjects.filter((subject) => typeof subject !== 'string')];
  const programs = new Map(lists.map((entries) => [entries.join(' + '), entries]));
  if (programs.size === 0) throw new InputError('no entry was given');
  // A mistyped last subject should not have to wait for the runs on all the others.
  const { planPrograms } = await import('../frontend/inputs/entries.ts');
  for (const entries of programs.values()) planPrograms(entries, planOptionsOf(analyzers[0].config));

  const { onProgress, signal, against = [], host } = options;
  const { assignRecordings } = await import('./accuracy/references.ts');
  const recordings = [...against, ...analyzers.flatMap(({ config }) => config.traces)];
  const recordingsOf = assignRecordings(recordings, [...programs.values()], host);
  const runs: ComparedRun[] = [];
  for (const [subject, entries] of programs) {
    for (const { name: analyzer, config: general } of analyzers) {
      const config = { ...general, traces: recordingsOf(entries, general.traces) };
      const report = onProgress && ((progress: Progress): void => onProgress({ ...progress, subject, analyzer }));
      let warnings: number | undefined;
      const result = await measuredAgainst(recordingsOf(entries, against), entries, config, async () => {
        const inquired = await inquire('warnings', entries, config, { onProgress: report, signal });
        warnings = inquired.facts;
        return inquired.result;
      });
      runs.push({ subject, analyzer, ...summarize(result), ...(warnings !== undefined && { warnings }) });
    }
  }
  return { formatVersion: 1, analyzers, runs };
}
