import { Worker } from 'node:worker_threads';
import { InputError } from '../../frontend/input-error.ts';
import type { Config } from '../../tuner/config/index.ts';
import type { Progress } from '../../tuner/pipeline.ts';
import { threadOptions, type Listeners } from '../job.ts';
import type { StageService } from './stage-service.ts';

type Method = keyof StageService;

export interface Question {
  readonly method: Method;
  readonly args: readonly unknown[];
}

export type Reply =
  | { kind: 'progress'; progress: Progress }
  | { kind: 'answer'; answer: unknown }
  | { kind: 'input-error'; message: string };

interface Asker extends Listeners {
  resolve(answer: unknown): void;
  reject(error: unknown): void;
}

/** A thread that holds a stage, and answers questions in the order in which they were asked. */
export class StageThread {
  readonly #worker: Worker;
  readonly #askers: Asker[] = [];
  #ending: Error | undefined;

  constructor(config: Config) {
    const script = import.meta.url.endsWith('.ts') ? './worker-from-source.mjs' : './worker.js';
    this.#worker = new Worker(new URL(script, import.meta.url), threadOptions(config));
    this.#worker.on('message', (reply: Reply) => this.#receive(reply));
    this.#worker.on('error', (error: NodeJS.ErrnoException) => {
      const isFull = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      this.close(isFull ? new InputError('the stage ran out of memory; raise budget.megabytes') : error);
    });
    this.#worker.on('exit', () => this.close(new Error("the stage's thread has ended")));
    this.#worker.unref();
  }

  get isClosed(): boolean {
    return this.#ending !== undefined;
  }

  /** A signal that fires closes the thread, since its work cannot be taken back. */
  async ask<Name extends Method>(
    method: Name,
    args: Parameters<StageService[Name]>,
    { onProgress, signal }: Listeners = {},
  ): Promise<ReturnType<StageService[Name]>> {
    signal?.throwIfAborted();
    if (this.#ending) throw this.#ending;
    const abort = (): void => this.close(signal?.reason as Error);
    signal?.addEventListener('abort', abort);
    try {
      this.#worker.postMessage({ method, args } satisfies Question);
      this.#worker.ref();
      const answer = await new Promise((resolve, reject) => this.#askers.push({ resolve, reject, onProgress }));
      return answer as ReturnType<StageService[Name]>;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  close(reason: Error = new InputError('the stage has been closed')): void {
    this.#ending ??= reason;
    for (const asker of this.#askers.splice(0)) asker.reject(this.#ending);
    void this.#worker.terminate();
  }

  #receive(reply: Reply): void {
    if (reply.kind === 'progress') {
      try {
        this.#askers[0]?.onProgress?.(reply.progress);
      } catch (error) {
        this.close(error as Error);
      }
      return;
    }
    const asker = this.#askers.shift();
    // A stage that nobody waits for does not keep the process alive.
    if (this.#askers.length === 0) this.#worker.unref();
    if (reply.kind === 'answer') asker?.resolve(reply.answer);
    else asker?.reject(new InputError(reply.message));
  }
}
