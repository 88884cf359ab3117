import { Hono } from 'hono';
import { bearerAuth } from 'hono/bearer-auth';
import { cors } from 'hono/cors';
import { HTTPException } from 'hono/http-exception';
import { logger } from 'hono/logger';
import { secureHeaders } from 'hono/secure-headers';
import { FlagStore } from './flags.ts';
import { admin, evaluation, type Env } from './routes.ts';

export function createApp({ token, verbose }: { token: string; verbose: boolean }) {
  const store = new FlagStore();
  const app = new Hono<Env>();
  if (verbose) app.use(logger());
  app.use(secureHeaders(), async (c, next) => {
    c.set('store', store);
    await next();
    c.header('x-flag-count', String(store.names().length));
  });
  app.use('/flags/*', cors());
  app.use('/admin/*', bearerAuth({ token }));
  app.route('/flags', evaluation).route('/admin', admin);
  app.notFound((c) => c.json({ error: 'not found' }, 404));
  app.onError((error, c) => (error instanceof HTTPException ? error.getResponse() : c.text(error.message, 500)));
  return app;
}
