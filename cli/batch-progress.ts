import type { BatchProgress } from '../clients/batch/index.ts';
import { counted, grouped } from './formats/table.ts';
import { report } from './output.ts';

/** A log gets a line this often. */
const LOG_INTERVAL_MS = 10_000;

export interface BatchDisplay {
  readonly onProgress: (progress: BatchProgress) => void;
  readonly onWarning: (message: string) => void;
  readonly clear: () => void;
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function progressLine({ total, done, resumed, failed }: BatchProgress, seconds: number): string {
  const parts = [`${grouped(done)} of ${counted(total, 'job')} done`];
  if (resumed > 0) parts.push(`${grouped(resumed)} of them earlier`);
  if (failed > 0) parts.push(`${grouped(failed)} without a result`);
  if (done > resumed && done < total)
    parts.push(`about ${duration((seconds / (done - resumed)) * (total - done))} left`);
  return parts.join(', ');
}

/** Progress on standard error: a status line on a terminal, and otherwise a line now and then. */
export async function batchDisplay(): Promise<BatchDisplay> {
  const isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const update = isTerminal && (await import('log-update')).createLogUpdate(process.stderr, { showCursor: true });
  const started = performance.now();
  let logged = -Infinity;
  const clear = (): void => (update ? update.clear() : undefined);
  return {
    clear,
    onProgress(progress) {
      const now = performance.now();
      const line = progressLine(progress, (now - started) / 1000);
      if (update) return update(line);
      if (now - logged < LOG_INTERVAL_MS && progress.done < progress.total) return;
      logged = now;
      process.stderr.write(`${line}\n`);
    },
    onWarning(message) {
      clear();
      report('warning', message);
    },
  };
}
