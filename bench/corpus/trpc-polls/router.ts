import { TRPCError, initTRPC } from '@trpc/server';
import { z } from 'zod';
import type { PollStore } from './polls.ts';

const t = initTRPC.context<{ polls: PollStore; voter?: string }>().create({
  errorFormatter: ({ shape }) => ({ ...shape, data: { code: shape.data.code } }),
});

const logged = t.procedure.use(async ({ type, path, next }) => {
  const result = await next();
  console.log(type, path, result.ok);
  return result;
});

const signedIn = logged.use(({ ctx, next }) => {
  if (!ctx.voter) throw new TRPCError({ code: 'UNAUTHORIZED' });
  return next({ ctx: { voter: ctx.voter } });
});

const poll = t.router({
  create: signedIn
    .input(z.object({ question: z.string().min(1), choices: z.array(z.string()).min(2) }))
    .mutation(({ ctx, input }) => ctx.polls.create(input.question, input.choices)),
  vote: signedIn
    .input(z.object({ id: z.number(), choice: z.string() }))
    .mutation(({ ctx, input }) => ctx.polls.vote(input.id, ctx.voter, input.choice)),
  results: logged
    .input(z.number().int())
    .output(z.record(z.number()))
    .query(({ ctx, input }) => ctx.polls.tally(input)),
});

export const appRouter = t.router({ health: t.procedure.query(() => 'ok'), poll });

export type AppRouter = typeof appRouter;
