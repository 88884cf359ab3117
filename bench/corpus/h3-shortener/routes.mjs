import * as h3 from 'h3';

const isLink = (body) => typeof body?.target === 'string';

export function apiRouter(token) {
  function authorize(event) {
    if (h3.getHeader(event, 'authorization') !== token) throw h3.createError({ status: 403 });
  }
  const guarded = (handler) => h3.defineEventHandler({ onRequest: [authorize], handler });
  return h3
    .createRouter()
    .get(
      '/links',
      guarded((event) => event.context.links.list(Number(h3.getQuery(event).minHits ?? 0))),
    )
    .post(
      '/links',
      guarded(async (event) => {
        const body = await h3.readValidatedBody(event, isLink);
        h3.setResponseStatus(event, 201);
        return event.context.links.add(body);
      }),
    )
    .delete(
      '/links/:code',
      guarded((event) => {
        event.context.links.remove(h3.getRouterParam(event, 'code'));
        return null;
      }),
    );
}

export const publicRouter = h3.createRouter().get(
  '/go/:code',
  h3.defineEventHandler((event) => {
    const target = event.context.links.follow(event.context.params.code);
    if (!target) throw h3.createError({ status: 404, data: { code: event.context.params.code } });
    h3.setCookie(event, 'visits', String(Number(h3.getCookie(event, 'visits') ?? 0) + 1), { httpOnly: true });
    return h3.sendRedirect(event, target);
  }),
);
