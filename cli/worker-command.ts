import type { Command } from 'commander';
import { serveQueue, type ServeOptions } from '../clients/batch/serve.ts';
import { printable } from './formats/escape.ts';
import { interruptible } from './interruption.ts';
import { report } from './output.ts';

interface WorkerFlags extends Pick<ServeOptions, 'workers' | 'lease'> {
  readonly queue: string;
}

const log = (line: string): void => void process.stderr.write(`${printable(line)}\n`);

const runWorker = ({ queue, workers, lease }: WorkerFlags): Promise<void> =>
  interruptible((signal) => {
    signal.addEventListener('abort', () => log('finishing the jobs at hand; interrupt again to leave them to others'));
    return serveQueue(queue, {
      workers,
      lease,
      signal,
      onReady: () => log('waiting for jobs'),
      onStart: ({ subject, analyzer }) => log(`${subject}, ${analyzer}: started`),
      onRow: ({ subject, analyzer, status, seconds }) => log(`${subject}, ${analyzer}: ${status}, ${seconds} s`),
      onWarning: (message) => report('warning', message),
    });
  });

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description('run the jobs of `contour batch --queue`, until it is interrupted')
    .requiredOption('--queue <url>', 'the Redis server, as redis://HOST:PORT')
    .option('--workers <count>', 'how many jobs run at a time (default: one for each core)', Number)
    .option('--lease <seconds>', 'how long after its death its jobs go to another worker (default: 30)', Number)
    .action(runWorker);
}
