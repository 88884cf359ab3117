const http = require('node:http');
const { WebSocketServer } = require('ws');
const commands = require('./commands');
const Rooms = require('./rooms');

exports.startServer = async function ({ key, historySize }) {
  const rooms = new Rooms(historySize);
  const sockets = new WebSocketServer({ noServer: true, perMessageDeflate: true });
  const server = http.createServer();

  server.on('upgrade', (request, socket, head) => {
    const { searchParams } = new URL(request.url, 'http://localhost');
    if (searchParams.get('key') !== key) return socket.end('HTTP/1.1 401 Unauthorized\r\n\r\n');
    sockets.handleUpgrade(request, socket, head, (ws) => sockets.emit('connection', ws, searchParams.get('name')));
  });

  sockets.on('connection', (ws, name) => {
    const member = { name, deliver: (message) => ws.send(JSON.stringify(message)) };
    ws.on('message', async (data) => {
      const { id, type, payload } = JSON.parse(data.toString());
      try {
        if (!Object.hasOwn(commands, type)) throw new Error(`unknown command ${type}`);
        member.deliver({ id, result: await commands[type]({ rooms, member }, payload) });
      } catch (error) {
        member.deliver({ id, error: error.message });
      }
    });
    ws.on('close', () => rooms.leaveAll(member));
  });

  rooms.on('opened', (name) => console.log('opened', name));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    port: server.address().port,
    stop: () => new Promise((resolve) => sockets.close(() => server.close(resolve))),
  };
};
