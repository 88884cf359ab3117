import { readFileSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { InputError } from '../../frontend/input-error.ts';
import { packagePath } from '../../frontend/package-root.ts';
import { digestOf } from '../../frontend/staging/freshness.ts';
import { throttled } from '../throttled-progress.ts';
import { StageService } from './stage-service.ts';
import type { Question, Reply } from './stage-thread.ts';

const send = (reply: Reply): void => parentPort?.postMessage(reply);

// The build bundles all of the analysis into this file.
const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
const build = digestOf(version, readFileSync(new URL(import.meta.url)));

const service = new StageService(build, () => throttled((progress) => send({ kind: 'progress', progress })));

parentPort?.on('message', ({ method, args }: Question) => {
  try {
    const methods = service as Record<Question['method'], (...operands: never[]) => unknown>;
    send({ kind: 'answer', answer: methods[method](...(args as never[])) });
  } catch (error) {
    // An error loses its class on the way to the other thread.
    if (!(error instanceof InputError)) throw error;
    send({ kind: 'input-error', message: error.message });
  }
});
