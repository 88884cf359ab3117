const assert = require('node:assert');
const { once } = require('node:events');
const WebSocket = require('ws');
const { startServer } = require('./server');

async function connect(port, name, options) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/chat?name=${name}&key=${process.env.CHAT_KEY}`, options);
  const pending = new Map();
  let lastId = 0;
  socket.on('message', (data) => {
    const message = JSON.parse(data);
    if (message.id) pending.get(message.id)(message);
    else console.log(name, 'hears', message);
  });
  await once(socket, 'open');
  const request = (type, payload) =>
    new Promise((resolve) => {
      pending.set(++lastId, resolve);
      socket.send(JSON.stringify({ id: lastId, type, payload }));
    });
  return { socket, request };
}

async function main() {
  const server = await startServer({ key: process.env.CHAT_KEY, historySize: Number(process.env.HISTORY ?? 20) });
  const host = await connect(server.port, 'host');
  const guest = await connect(server.port, 'guest', { perMessageDeflate: false });
  await host.request('join', { room: 'lobby' });
  await host.request('say', { room: 'lobby', text: 'welcome '.repeat(300) });
  assert.equal((await guest.request('join', { room: 'lobby' })).result.length, 1);
  await guest.request('say', { room: 'lobby', text: 'hello' });
  assert.deepEqual((await guest.request('who', { room: 'lobby' })).result, ['host', 'guest']);
  assert.ok((await guest.request('say', { room: 'attic', text: 'anyone?' })).error);
  assert.ok((await guest.request('dance', {})).error);
  guest.socket.ping();
  await once(guest.socket, 'pong');
  const [refusal] = await once(new WebSocket(`ws://127.0.0.1:${server.port}/chat?name=stranger`), 'error');
  console.log(refusal.message);
  for (const { socket } of [guest, host]) {
    socket.close(1000, 'bye');
    await once(socket, 'close');
  }
  await server.stop();
}

main();
