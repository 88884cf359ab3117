import Router from '@koa/router';
import { signedIn } from './middleware.mjs';

export const notes = new Router({ prefix: '/notes' });
notes.use(signedIn);
notes.param('id', async (id, ctx, next) => {
  ctx.state.note = (await ctx.store.find(Number(id))) ?? ctx.throw(404, 'no such note');
  return next();
});
notes.get('list', '/', async (ctx) => {
  const start = (Number(ctx.query.page ?? 1) - 1) * ctx.pageSize;
  ctx.body = (await ctx.store.tagged(ctx.query.tag)).slice(start, start + ctx.pageSize);
});
notes.post('/', async (ctx) => {
  if (!ctx.request.body.text) ctx.throw(400, 'a note needs text');
  ctx.body = await ctx.store.insert({ ...ctx.request.body, owner: ctx.state.user });
  ctx.status = 201;
});
notes.get('/:id', (ctx) => {
  ctx.body = ctx.accepts('text', 'json') === 'json' ? ctx.state.note : ctx.state.note.text;
});
notes.patch('/:id', (ctx) => {
  ctx.body = Object.assign(ctx.state.note, ctx.request.body);
});
notes.delete('/:id', async (ctx) => {
  await ctx.store.remove(ctx.state.note);
  ctx.status = 204;
});

export const session = new Router().post('/session', (ctx) => {
  ctx.cookies.set('user', ctx.request.body.user, { signed: true });
  ctx.redirect(notes.url('list'));
});
