import assert from 'node:assert';
import { serve } from '@hono/node-server';
import { createApp } from './app.ts';

const token = process.env.ADMIN_TOKEN ?? '';

async function exercise(port: number) {
  async function send(expected: number, method: string, path: string, body?: object, bearer = token) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      headers: { authorization: `Bearer ${bearer}`, 'content-type': 'application/json', cookie: 'user=42' },
      body: body && JSON.stringify(body),
    });
    assert.equal(response.status, expected, `${method} ${path}`);
    console.log(await response.text());
  }
  await send(401, 'PUT', '/admin/flags/search', { rules: [] }, 'wrong');
  await send(201, 'PUT', '/admin/flags/search', { rules: [{ kind: 'percentage', value: 50 }] });
  await send(201, 'PUT', '/admin/flags/export', { rules: [{ kind: 'country', value: 'DE' }] });
  await send(400, 'PUT', '/admin/flags/broken', { rules: [{ kind: 'weather' }] });
  await send(200, 'GET', '/flags?country=DE');
  await send(200, 'GET', '/flags/search');
  await send(200, 'GET', '/admin/overview');
  await send(204, 'DELETE', '/admin/flags/search');
  await send(404, 'GET', '/flags/search');
  await send(404, 'GET', '/nowhere');
}

const app = createApp({ token, verbose: Boolean(process.env.VERBOSE) });
const server = serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' }, ({ port }) => {
  exercise(port).finally(() => server.close());
});
