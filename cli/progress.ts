import type { Progress } from '../clients/analyze.ts';
import { printable } from './formats/escape.ts';
import { counted } from './formats/table.ts';

type ShowProgress = (progress: Progress & { subject?: string; analyzer?: string }) => void;

/** Runs `task` with a status line on standard error, which is gone when it ends. Only a terminal gets one. */
export async function withProgress<T>(task: (show: ShowProgress | undefined) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return task(undefined);
  const { createLogUpdate } = await import('log-update');
  const update = createLogUpdate(process.stderr, { showCursor: true });
  const started = performance.now();
  let running = true;
  try {
    return await task(({ subject, analyzer, phase, functions, steps }) => {
      const run = subject === undefined ? '' : `${subject}, ${analyzer}: `;
      const seconds = ((performance.now() - started) / 1000).toFixed(1);
      const line = `${run}${phase}: ${counted(functions, 'function')}, ${counted(steps, 'step')}, ${seconds} s`;
      if (running) update(printable(line));
    });
  } finally {
    running = false;
    update.clear();
  }
}
