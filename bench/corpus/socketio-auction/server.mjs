import { once } from 'node:events';
import { createServer } from 'node:http';
import { Server } from 'socket.io';
import { Auction } from './auction.mjs';
import { registerHandlers } from './handlers.mjs';

export async function startServer({ lots, increment }) {
  const httpServer = createServer();
  const io = new Server(httpServer, { serveClient: false });
  const hall = io.of('/auction');
  const auction = new Auction(lots, increment);

  hall.use((socket, next) => {
    socket.data.name = socket.handshake.auth.name;
    next(socket.data.name ? undefined : new Error('bidders must register'));
  });
  hall.on('connection', (socket) => {
    socket.onAny((event) => console.log(socket.data.name, event));
    registerHandlers(hall, socket, auction);
    socket.emit('catalog', lots);
  });

  await once(httpServer.listen(0, '127.0.0.1'), 'listening');
  return { port: httpServer.address().port, dismiss: () => hall.disconnectSockets(), stop: () => io.close() };
}
