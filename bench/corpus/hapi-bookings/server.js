const Hapi = require('@hapi/hapi');

module.exports = async function compose(settings) {
  const server = Hapi.server({ host: '127.0.0.1', port: 0, app: settings, routes: { cors: true } });
  server.state('lastRoom', { encoding: 'base64json', isSecure: false });
  server.method('rooms.list', async () => settings.rooms, { cache: { expiresIn: 600000, generateTimeout: 60000 } });
  server.decorate('toolkit', 'created', function (value) {
    return this.response(value).code(201);
  });
  server.ext('onPreResponse', ({ response }, h) => {
    if (!response.isBoom) return h.continue;
    return h.response({ problem: response.message }).code(response.output.statusCode);
  });
  server.events.on('response', (request) => console.log(request.method, request.path, request.response.statusCode));

  await server.register(require('./plugins/auth'));
  await server.register(require('./plugins/bookings'), { routes: { prefix: '/bookings' } });
  server.route({
    method: 'GET',
    path: '/rooms',
    options: { auth: false, cache: { expiresIn: 30000 } },
    handler: (request) => request.server.methods.rooms.list(),
  });
  return server;
};
