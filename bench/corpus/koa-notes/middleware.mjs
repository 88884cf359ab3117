export async function errors(ctx, next) {
  try {
    await next();
  } catch (error) {
    ctx.status = error.status ?? 500;
    ctx.body = { error: error.expose ? error.message : 'internal error' };
    ctx.app.emit('error', error, ctx);
  }
}

export function requestId() {
  let count = 0;
  return async (ctx, next) => {
    ctx.state.id = ctx.get('x-request-id') || `request-${++count}`;
    await next();
    ctx.set('x-request-id', ctx.state.id);
  };
}

export function signedIn(ctx, next) {
  ctx.state.user = ctx.cookies.get('user', { signed: true });
  ctx.assert(ctx.state.user, 401, 'sign in first');
  return next();
}
