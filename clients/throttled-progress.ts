import type { Progress } from '../tuner/pipeline.ts';

const PROGRESS_INTERVAL_MS = 100;

/** Passes on each new phase, and within one about ten reports a second. */
export function throttled(send: (progress: Progress) => void): (progress: Progress) => void {
  let last = { phase: '', time: 0 };
  return (progress) => {
    if (progress.phase === last.phase && performance.now() - last.time < PROGRESS_INTERVAL_MS) return;
    last = { phase: progress.phase, time: performance.now() };
    send(progress);
  };
}
