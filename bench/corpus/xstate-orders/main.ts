import { and, assign, createActor, fromCallback, fromPromise, not, raise, setup, toPromise, waitFor } from 'xstate';

const machine = setup({
  types: { context: {} as { items: string[]; attempts: number; limit: number }, input: {} as { limit: number } },
  guards: {
    hasItems: ({ context }) => context.items.length > 0,
    isFull: ({ context }) => context.items.length > context.limit,
  },
  actions: {
    addItem: assign({ items: ({ context, event }) => [...context.items, event.item] }),
    announce: (_, { text }: { text: string }) => console.log(text),
  },
  actors: {
    charge: fromPromise(async ({ input }: { input: number }) => {
      if (input < 2) throw new Error('the bank is busy');
      return 'receipt';
    }),
    courier: fromCallback(({ sendBack }) => {
      const timer = setImmediate(() => sendBack({ type: 'delivered' }));
      return () => clearImmediate(timer);
    }),
  },
}).createMachine({
  context: ({ input }) => ({ items: [], attempts: 0, limit: input.limit }),
  initial: 'shopping',
  states: {
    shopping: {
      on: { add: { actions: 'addItem' }, pay: { guard: and(['hasItems', not('isFull')]), target: 'paying' } },
    },
    paying: {
      entry: assign({ attempts: ({ context }) => context.attempts + 1 }),
      invoke: { src: 'charge', input: ({ context }) => context.attempts, onDone: 'fulfilling', onError: 'waiting' },
    },
    waiting: { after: { 5: 'paying' } },
    fulfilling: {
      type: 'parallel',
      tags: 'paid',
      entry: [{ type: 'announce', params: { text: 'paid' } }, raise({ type: 'mailed' })],
      states: {
        parcel: {
          initial: 'out',
          states: { out: { invoke: { src: 'courier' }, on: { delivered: 'in' } }, in: { type: 'final' } },
        },
        invoice: { initial: 'draft', states: { draft: { on: { mailed: 'sent' } }, sent: { type: 'final' } } },
      },
      onDone: 'closed',
    },
    closed: { type: 'final' },
  },
  output: ({ context }) => ({ items: context.items, attempts: context.attempts }),
});

async function main(items: string[]) {
  const draft = createActor(machine, { input: { limit: Number(process.env.ITEM_LIMIT) } }).start();
  console.log('can pay', draft.getSnapshot().can({ type: 'pay' }));
  for (const item of items) draft.send({ type: 'add', item });
  const snapshot = JSON.parse(JSON.stringify(draft.getPersistedSnapshot()));
  draft.stop();

  const order = createActor(machine, { snapshot, input: snapshot.context });
  order.subscribe((state) => console.log(state.value, state.matches('paying')));
  const outcome = toPromise(order.start());
  order.send({ type: 'pay' });
  await waitFor(order, (state) => state.hasTag('paid'));
  console.log(await outcome);
}

main(process.argv.slice(2));
