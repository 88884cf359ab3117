import { createApp, createError, defineEventHandler, defineLazyEventHandler, setResponseHeader } from 'h3';
import { createLinks } from './links.mjs';
import { apiRouter, publicRouter } from './routes.mjs';

function limitTo(quota) {
  let used = 0;
  return defineEventHandler((event) => {
    if (++used > quota) throw createError({ statusCode: 429, statusMessage: 'Too Many Requests' });
    setResponseHeader(event, 'x-quota-left', quota - used);
  });
}

export function buildApp({ token, quota }) {
  const links = createLinks();
  const app = createApp({
    onRequest(event) {
      event.context.links = links;
    },
    onError: (error, event) => console.log(event.method, event.path, error.statusCode),
  });
  app.use(limitTo(quota));
  app.use(
    '/about',
    defineLazyEventHandler(() => import('./about.mjs').then((module) => module.default)),
  );
  app.use('/api', apiRouter(token).handler);
  app.use(publicRouter);
  return app;
}
