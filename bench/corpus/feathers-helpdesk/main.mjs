import assert from 'node:assert';
import { once } from 'node:events';
import { createApp } from './app.mjs';

const app = createApp({ pageSize: Number(process.env.PAGE_SIZE ?? 10), agents: process.env.AGENTS.split(',') });
const server = await app.listen(0, '127.0.0.1');
if (!server.listening) await once(server, 'listening');

async function send(expected, user, method, path, body) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`, {
    method,
    headers: { 'content-type': 'application/json', ...(user && { 'x-user': user }) },
    body: body && JSON.stringify(body),
  });
  assert.equal(response.status, expected, `${method} ${path}`);
  console.log(await response.text());
}

await send(401, null, 'GET', '/tickets');
await send(201, 'customer', 'POST', '/tickets', { subject: 'The printer jams', priority: 2 });
await send(201, 'customer', 'POST', '/tickets', { subject: 'Lost badge', priority: 1 });
await send(400, 'customer', 'POST', '/tickets', { priority: 1 });
await send(200, 'customer', 'GET', '/tickets?status=open&$sort[priority]=1&$limit=5');
await send(403, 'customer', 'PATCH', '/tickets/1', { status: 'closed' });
await send(200, 'agent', 'PATCH', '/tickets/1', { status: 'closed' });
await send(200, 'agent', 'GET', '/reports/closed');
await send(200, 'agent', 'DELETE', '/tickets/2');
await send(404, 'agent', 'GET', '/tickets/2');
await send(405, 'agent', 'POST', '/reports', {});
await app.teardown();
