import assert from 'node:assert';
import { once } from 'node:events';
import { createApp } from './app.mjs';
import { NoteStore } from './store.mjs';

const store = await NoteStore.open(process.env.SEED_FILE);
const app = createApp({ store, keys: [process.env.COOKIE_KEY], pageSize: Number(process.env.PAGE_SIZE ?? 10) });
const server = app.listen(0, '127.0.0.1');
await once(server, 'listening');

let cookie = '';
async function send(expected, method, path, body) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`, {
    method,
    headers: { cookie, 'content-type': 'application/json' },
    body: body && JSON.stringify(body),
    redirect: 'manual',
  });
  const cookies = response.headers.getSetCookie();
  if (cookies.length > 0) cookie = cookies.map((each) => each.split(';')[0]).join('; ');
  assert.equal(response.status, expected, `${method} ${path}`);
  console.log(await response.text());
}

await send(401, 'GET', '/notes');
await send(302, 'POST', '/session', { user: 'editor' });
await send(201, 'POST', '/notes', { text: 'order paper', tags: ['office'] });
await send(400, 'POST', '/notes', { tags: [] });
await send(200, 'GET', '/notes?tag=office&page=1');
await send(200, 'PATCH', '/notes/1', { text: 'water the ferns' });
await send(200, 'GET', '/notes/1');
await send(204, 'DELETE', '/notes/2');
await send(404, 'GET', '/notes/2');
await send(405, 'PUT', '/session', {});
server.close();
