import assert from 'node:assert';
import { io } from 'socket.io-client';
import { startServer } from './server.mjs';

const server = await startServer({ lots: process.env.LOTS.split(','), increment: Number(process.env.INCREMENT ?? 1) });
const next = (socket, event) => new Promise((resolve) => socket.once(event, resolve));

// One transport each, since the moment of an upgrade would vary from run to run.
function connect(auth, transport) {
  const socket = io(`http://127.0.0.1:${server.port}/auction`, {
    auth,
    transports: [transport],
    forceNew: true,
    reconnection: false,
  });
  socket.on('price', (lot) => console.log(auth.name, 'sees', lot));
  return socket;
}

const stranger = connect({}, 'websocket');
console.log((await next(stranger, 'connect_error')).message);
stranger.close();

const dealer = connect({ name: 'dealer' }, 'websocket');
await next(dealer, 'catalog');
const auctioneer = connect({ name: 'auctioneer' }, 'polling');
await next(auctioneer, 'catalog');

for (const socket of [dealer, auctioneer]) await socket.emitWithAck('watch', 'clock');
assert.ok((await dealer.emitWithAck('bid', 'clock', 20)).ok);
assert.ok((await dealer.timeout(60000).emitWithAck('bid', 'clock', 21)).error);
assert.ok((await dealer.emitWithAck('bid', 'piano', 50)).error);
assert.ok((await dealer.emitWithAck('attach', 'clock', Buffer.from('photo'))).ok);
assert.ok((await dealer.emitWithAck('sell', 'clock')).error);
const sold = next(dealer, 'sold');
await auctioneer.emitWithAck('sell', 'clock');
console.log(await sold);

const gone = Promise.all([dealer, auctioneer].map((socket) => next(socket, 'disconnect')));
server.dismiss();
await gone;
await server.stop();
