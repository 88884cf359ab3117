import Koa from 'koa';
import { bodyParser } from '@koa/bodyparser';
import { errors, requestId } from './middleware.mjs';
import { notes, session } from './routes.mjs';

export function createApp({ store, keys, pageSize }) {
  const app = new Koa({ keys });
  app.context.store = store;
  app.context.pageSize = pageSize;
  app.use(errors).use(requestId()).use(bodyParser());
  for (const router of [session, notes]) app.use(router.routes()).use(router.allowedMethods());
  app.on('error', (error, ctx) => console.log(`${ctx.method} ${ctx.path}: ${error.message}`));
  return app;
}
