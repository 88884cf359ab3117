// One process of a pool. The work is done in a thread, because only a thread's stack can be given a size.
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import type { Assignment, CreateWorker } from './pool.ts';

const HEAP_MEGABYTES = 2048;

if (isMainThread) {
  const assignment = JSON.parse(process.argv[2]) as Assignment;
  const thread = new Worker(new URL(import.meta.url), {
    workerData: assignment,
    resourceLimits: { stackSizeMb: assignment.stackMegabytes, maxOldGenerationSizeMb: HEAP_MEGABYTES },
  });
  thread.on('message', (reply: object) => process.send!(reply));
  process.on('message', (request) => thread.postMessage(request));
  process.on('disconnect', () => process.exit());
} else {
  const { module, settings, scratch } = workerData as Assignment;
  const { createWorker } = (await import(module)) as { createWorker: CreateWorker<unknown, unknown, unknown> };
  const work = createWorker(settings, scratch);
  const port = parentPort!;
  port.on('message', ({ task }: { task: unknown }) => {
    void Promise.resolve(work(task)).then((answer) => port.postMessage({ answer }));
  });
  port.postMessage({ answer: 'ready' });
}
