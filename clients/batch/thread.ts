// A thread of the pool. From job to job it keeps its compiled code, and the models that it has parsed and lowered.
import { getHeapStatistics } from 'node:v8';
import type { MessagePort } from 'node:worker_threads';
import type { Host } from '../../frontend/program.ts';
import { createRealm } from '../../models/realm.ts';
import type { Realm } from '../../models/templates.ts';
import type { Job, Message } from '../job.ts';
import { respond } from '../respond.ts';

export interface Task {
  readonly job: Job;
  readonly port: MessagePort;
}

export type ThreadMessage = Message | { readonly kind: 'started' };

/** A memory budget counts garbage too, so a thread that is left with more than this share of one takes no more jobs. */
const RETIRING_SHARE_OF_MEMORY = 1 / 4;

const realms = new Map<Host, Realm>();

function realmFor(host: Host): Realm {
  if (!realms.has(host)) realms.set(host, createRealm(host));
  return realms.get(host)!;
}

/** A row needs none of the call graph, which is most of what a result weighs. */
function lightened(message: Message): Message {
  if (message.kind !== 'report' || !message.report.result) return message;
  const graph = { files: [], functions: [], callSites: [], fans: [], unreached: [], meets: [], functionSets: [] };
  return { ...message, report: { ...message.report, result: { ...message.report.result, ...graph } } };
}

/** To retire, it sends its last message like the others and stays busy, until the pool ends the thread. */
export default async function runTask({ job, port }: Task): Promise<Message> {
  const send = (message: ThreadMessage): void => port.postMessage(message);
  send({ kind: 'started' });
  const answer = await respond(job, send, realmFor);
  // The graphs of a project's programs have yet to be merged.
  const last = job.planned ? answer : lightened(answer);
  if (getHeapStatistics().used_heap_size < job.config.budget.megabytes * 2 ** 20 * RETIRING_SHARE_OF_MEMORY)
    return last;
  send(last);
  return new Promise(() => {});
}
