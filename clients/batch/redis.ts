import type * as BullMq from 'bullmq';
import type * as IoRedis from 'ioredis';
import { InputError } from '../../frontend/input-error.ts';
import { packageVersion } from './jobs.ts';

export interface QueueAccess {
  readonly bullmq: typeof BullMq;
  readonly connection: IoRedis.Redis;
  /** Versions differ in their results and configs, so each has a queue of its own. */
  readonly name: string;
}

const LONGEST_RETRY_MS = 5000;

async function loadPackages(): Promise<[typeof BullMq, typeof IoRedis]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    throw new InputError(
      '--queue needs the optional packages bullmq and ioredis; run `npm install bullmq@6 ioredis@6` where contour-analyzer is installed, with --global if it is global',
    );
  }
}

/** The server's address without its password, for messages. */
function checkUrl(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^rediss?:$/.test(parsed.protocol) || parsed.hostname === '' || !/^\/?\d*$/.test(parsed.pathname)) {
    throw new InputError('--queue: expected a URL such as redis://HOST:PORT or rediss://:PASSWORD@HOST:PORT/DATABASE');
  }
  return `${parsed.protocol}//${parsed.host}`;
}

/**
 * Throws an InputError if the server does not answer at once. A connection that is lost later is made again, for as
 * long as that takes. The caller has to disconnect.
 */
export async function connect(url: string, onWarning?: (message: string) => void): Promise<QueueAccess> {
  const address = checkUrl(url);
  const [bullmq, { Redis }] = await loadPackages();
  let hasConnected = false;
  let cause: Error | undefined;
  const connection = new Redis(url, {
    lazyConnect: true,
    password: process.env.CONTOUR_QUEUE_PASSWORD,
    maxRetriesPerRequest: null,
    retryStrategy: (attempts) => (hasConnected ? Math.min(attempts * 200, LONGEST_RETRY_MS) : null),
  });
  connection.on('error', (error: Error) => (cause ??= error));
  const silence = new Error('it does not answer');
  const timer = setTimeout(() => connection.stream?.destroy((cause ??= silence)), connection.options.connectTimeout);
  try {
    await connection.connect();
    await connection.ping();
    if (cause) throw cause;
  } catch (error) {
    if (connection.status !== 'end') connection.disconnect();
    const { message, code } = (cause ?? error) as NodeJS.ErrnoException;
    throw new InputError(`cannot use the queue at ${address}: ${message || code}`);
  } finally {
    clearTimeout(timer);
  }
  hasConnected = true;
  let isUp = true;
  connection.on('ready', () => (isUp = true));
  connection.on('reconnecting', () => {
    if (isUp) onWarning?.(`lost the connection to ${address}; trying again until it is back`);
    isUp = false;
  });
  return { bullmq, connection, name: `contour-${packageVersion()}` };
}

/** Rejects when the signal fires. A command waits without end for a server that is down. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason as Error);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
