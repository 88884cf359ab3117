import assert from 'node:assert';
import { createServer } from 'node:http';
import { toNodeListener } from 'h3';
import { buildApp } from './app.mjs';

const config = { token: process.env.API_TOKEN, quota: Number(process.env.QUOTA ?? 100) };
const server = createServer(toNodeListener(buildApp(config)));
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));

async function send(expected, method, path, body, token = config.token) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`, {
    method,
    headers: { authorization: token, 'content-type': 'application/json', cookie: 'visits=2' },
    body: body && JSON.stringify(body),
    redirect: 'manual',
  });
  assert.equal(response.status, expected, `${method} ${path}`);
  return response.text();
}

const { code } = JSON.parse(await send(201, 'POST', '/api/links', { target: '/docs/getting-started' }));
await send(201, 'POST', '/api/links', { target: '/pricing', code: 'buy' });
await send(400, 'POST', '/api/links', { target: 7 });
await send(403, 'GET', '/api/links', undefined, 'wrong');
await send(302, 'GET', `/go/${code}`);
await send(302, 'GET', '/go/buy');
console.log(await send(200, 'GET', '/api/links?minHits=1'));
await send(204, 'DELETE', '/api/links/buy');
await send(404, 'GET', '/go/buy');
console.log(await send(200, 'GET', '/about'));
await send(429, 'GET', '/about');
server.close();
