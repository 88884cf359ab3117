import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { TRPCClientError, createTRPCClient, httpBatchLink } from '@trpc/client';
import { createHTTPServer } from '@trpc/server/adapters/standalone';
import { PollStore } from './polls.ts';
import { appRouter, type AppRouter } from './router.ts';

function expectRefusal(error: unknown) {
  if (!(error instanceof TRPCClientError)) throw error;
  console.log('refused', error.data.code);
}

async function main() {
  const polls = new PollStore(Number(process.env.MAX_CHOICES ?? 5));
  const server = createHTTPServer({
    router: appRouter,
    createContext: ({ req }) => ({ polls, voter: req.headers.authorization }),
    onError: ({ path, error }) => console.log(path, error.code),
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const clientFor = (voter?: string) =>
    createTRPCClient<AppRouter>({ links: [httpBatchLink({ url, headers: () => ({ authorization: voter }) })] });
  const [guest, first, second] = [clientFor(), clientFor('voter-1'), clientFor('voter-2')];

  const id = await first.poll.create.mutate({ question: 'Lunch?', choices: ['soup', 'salad'] });
  await first.poll.create.mutate({ question: '', choices: [] }).catch(expectRefusal);
  await guest.poll.vote.mutate({ id, choice: 'soup' }).catch(expectRefusal);
  await first.poll.vote.mutate({ id, choice: 'soup' });
  await second.poll.vote.mutate({ id, choice: 'salad' });
  await second.poll.vote.mutate({ id, choice: 'soup' }).catch(expectRefusal);
  console.log(await Promise.all([guest.health.query(), guest.poll.results.query(id)]));
  await guest.poll.results.query(99).catch(expectRefusal);
  console.log(await appRouter.createCaller({ polls }).poll.results(id));
  server.close();
}

main();
