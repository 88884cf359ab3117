import { fork, type ChildProcess } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What a worker's module exports as `createWorker`. `scratch` is an empty folder of its own. */
export type CreateWorker<Settings, Task, Answer> = (
  settings: Settings,
  scratch: string,
) => (task: Task) => Answer | Promise<Answer>;

/** What pool-process.ts is started with. */
export interface Assignment {
  /** The URL of the compiled module that exports `createWorker`. */
  readonly module: string;
  readonly settings: unknown;
  readonly stackMegabytes: number;
  readonly scratch: string;
}

export interface PoolOptions<Task, Answer> extends Omit<Assignment, 'scratch'> {
  readonly jobs: number;
  /** A process that takes longer over one task is ended, and another takes its place. */
  readonly secondsPerTask: number;
  /** The answer for a task during which the process hung or died. */
  readonly lost: (task: Task, how: 'hung' | 'died', detail: string) => Answer;
  readonly onAnswer: (task: Task, answer: Answer) => void;
}

type Reply<Answer> = { answer: Answer } | { how: 'hung' | 'died'; detail: string };

const START_UP_SECONDS = 60;

class WorkerProcess {
  readonly #child: ChildProcess;
  #errors = '';
  #onReply: (reply: Reply<unknown>) => void = () => {};

  constructor(assignment: Assignment) {
    this.#child = fork(fileURLToPath(new URL('pool-process.js', import.meta.url)), [JSON.stringify(assignment)], {
      execArgv: ['--experimental-vm-modules', '--no-warnings', '--max-semi-space-size=32'],
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    });
    this.#child.stderr!.on('data', (chunk) => (this.#errors += String(chunk)));
    this.#child.on('message', (reply: Reply<unknown>) => this.#onReply(reply));
    this.#child.on('close', (code, signal) =>
      this.#onReply({ how: 'died', detail: /^.*error.*$/im.exec(this.#errors)?.[0] ?? `it ended (${signal ?? code})` }),
    );
  }

  reply<Answer>(seconds: number): Promise<Reply<Answer>> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve({ how: 'hung', detail: `no answer in ${seconds} s` }), seconds * 1000);
      this.#onReply = (reply) => {
        clearTimeout(timer);
        resolve(reply as Reply<Answer>);
      };
    });
  }

  send(task: unknown): void {
    this.#child.send({ task });
  }

  end(): void {
    this.#child.kill('SIGKILL');
  }
}

/** Hands the tasks to long-lived processes, which stay warm. A task that takes its process down costs only itself. */
export async function runPool<Task, Answer>(tasks: readonly Task[], options: PoolOptions<Task, Answer>): Promise<void> {
  const { module, settings, stackMegabytes, jobs, secondsPerTask, lost, onAnswer } = options;
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'contour-checks-')));
  let next = 0;

  const serve = async (worker: WorkerProcess): Promise<void> => {
    const started = await worker.reply(START_UP_SECONDS);
    if ('how' in started) throw new Error(`a worker did not start: ${started.detail}`);
    while (next < tasks.length) {
      const task = tasks[next++];
      worker.send(task);
      const reply = await worker.reply<Answer>(secondsPerTask);
      if ('how' in reply) return onAnswer(task, lost(task, reply.how, reply.detail));
      onAnswer(task, reply.answer);
    }
  };
  const drain = async (): Promise<void> => {
    while (next < tasks.length) {
      const worker = new WorkerProcess({ module, settings, stackMegabytes, scratch: mkdtempSync(join(parent, 'w')) });
      await serve(worker).finally(() => worker.end());
    }
  };
  const cleanUp = (): void => rmSync(parent, { recursive: true, force: true, maxRetries: 3 });
  process.once('exit', cleanUp);
  await Promise.all(Array.from({ length: Math.min(jobs, tasks.length) }, drain));
  process.off('exit', cleanUp);
  cleanUp();
}
