import { feathers } from '@feathersjs/feathers';
import { bodyParser, errorHandler, koa, rest } from '@feathersjs/koa';
import { authenticate, logCalls } from './hooks.mjs';
import { reports, tickets } from './services.mjs';

export function createApp({ pageSize, agents }) {
  const app = koa(feathers());
  app.set('paginate', { default: pageSize, max: 50 });
  app.set('agents', agents);
  app.use(errorHandler());
  app.use(bodyParser());
  app.use(async (ctx, next) => {
    ctx.feathers = { ...ctx.feathers, user: ctx.get('x-user') };
    await next();
  });
  app.configure(rest()).configure(tickets).configure(reports);
  app.hooks({ around: { all: [logCalls] }, before: { all: [authenticate] } });
  app.hooks({
    setup: [
      async (context, next) => {
        await next();
        console.log('serving', Object.keys(context.app.services));
      },
    ],
  });
  return app;
}
