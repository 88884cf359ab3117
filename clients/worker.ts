import { parentPort, workerData } from 'node:worker_threads';
import type { Job, Message } from './job.ts';
import { respond } from './respond.ts';

const send = (message: Message): void => parentPort?.postMessage(message);

send(await respond(workerData as Job, send));
