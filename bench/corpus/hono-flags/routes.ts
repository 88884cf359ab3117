import { Hono, type Context } from 'hono';
import { getCookie } from 'hono/cookie';
import { html } from 'hono/html';
import { HTTPException } from 'hono/http-exception';
import { validator } from 'hono/validator';
import { MATCHERS, type FlagStore, type Rule } from './flags.ts';

export type Env = { Variables: { store: FlagStore } };

const visitorOf = (c: Context) => ({ id: Number(getCookie(c, 'user')), country: c.req.query('country') });

export const evaluation = new Hono<Env>()
  .get('/', (c) => c.json(c.var.store.names().filter((name) => c.var.store.evaluate(name, visitorOf(c)))))
  .get('/:name{[a-z]+}', (c) => {
    const enabled = c.get('store').evaluate(c.req.param('name'), visitorOf(c));
    return enabled === undefined ? c.notFound() : c.json({ enabled });
  });

const validRules = validator('json', ({ rules }: { rules: Rule[] }) => {
  if (!rules.every(({ kind }) => kind in MATCHERS)) throw new HTTPException(400, { message: 'unknown rule' });
  return rules;
});

export const admin = new Hono<Env>()
  .get('/overview', (c) =>
    c.html(
      html`<ul>
        ${c.var.store.names().map((name) => html`<li>${name}</li>`)}
      </ul>`,
    ),
  )
  .put('/flags/:name', validRules, (c) => {
    c.var.store.define(c.req.param('name'), c.req.valid('json'));
    return c.text('defined', 201);
  })
  .delete('/flags/:name', (c) => {
    c.var.store.remove(c.req.param('name'));
    return c.body(null, 204);
  });
