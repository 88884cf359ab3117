import { InputError } from '../frontend/input-error.ts';
import { contourToJson } from '../preanalysis/index.ts';
import { nameOf } from '../tuner/auto.ts';
import { Profiler } from '../tuner/profile.ts';
import type { Cooperation } from '../tuner/pipeline.ts';
import { runAnalysis, type Run } from '../tuner/run.ts';
import { loadSensitivity } from './custom-sensitivity.ts';
import { INQUIRIES } from './inquiries.ts';
import type { Job, Message, Report } from './job.ts';
import { policyWatcher } from './policies/policy-watcher.ts';
import { profileOf } from './profile.ts';
import { packedResultOf } from './result.ts';
import { SharedLimits } from './shared-limits.ts';
import { throttled } from './throttled-progress.ts';

type Send = (message: Message) => void;

/** What a run that was cut short has to hand back. */
function remainsOf(run: Run, { ifPartial = 'result' }: Job): Run | undefined {
  if (ifPartial === 'nothing') return undefined;
  return ifPartial === 'pre-analysis' ? (run.preAnalysisRun ?? run) : run;
}

async function perform(job: Job, send: Send, realmFor: Cooperation['realmFor']): Promise<Report> {
  const custom = job.custom === undefined ? undefined : await loadSensitivity(job.custom);
  const inquiry = job.inquiry && INQUIRIES[job.inquiry](job.question as never);
  const { entries, config, wants, maxSteps } = job;
  const profiler = wants.profile && config.baseline ? new Profiler() : undefined;
  const limits = job.limits && new SharedLimits(job.limits);
  const onProgress = wants.progress ? throttled((progress) => send({ kind: 'progress', progress })) : undefined;
  // The budget is first checked, and progress reported, only once the entries have been read.
  onProgress?.({ phase: 'reading', steps: 0, functions: 0, effort: 0 });
  const run = runAnalysis(entries, config, onProgress, profiler?.probe, {
    maxSteps,
    limits,
    custom,
    realmFor,
    planned: job.planned,
    watcher: policyWatcher(wants.policies),
    monitor: inquiry?.monitor,
    notes: inquiry?.notes,
  });
  const ending = run.exhausted ?? 'complete';
  send({ kind: 'analyzed', ending });
  const reported = run.exhausted ? remainsOf(run, job) : run;
  return {
    ending,
    facts: reported && inquiry?.conclude(reported),
    result: reported && packedResultOf(reported, wants.details),
    contour: wants.contour && run.contour ? contourToJson(run.contour) : undefined,
    profile: profiler?.steps ? profileOf(nameOf(config), profiler) : undefined,
  };
}

/** Does a job in this thread. `send` gets the messages on the way, and the last one is returned. */
export async function respond(job: Job, send: Send, realmFor?: Cooperation['realmFor']): Promise<Message> {
  try {
    return { kind: 'report', report: await perform(job, send, realmFor) };
  } catch (error) {
    // An error loses its class on the way to the other thread.
    if (!(error instanceof InputError)) throw error;
    return { kind: 'input-error', message: error.message };
  }
}
