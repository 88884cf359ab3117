const fp = require('fastify-plugin');

module.exports = fp(
  (app, { apiKey }, done) => {
    app.decorateRequest('client', null);
    app.decorate('authenticate', async (request) => {
      if (request.headers['x-api-key'] !== apiKey) throw app.httpErrors.unauthorized('bad key');
      request.client = request.ip;
    });
    done();
  },
  { name: 'auth', dependencies: ['@fastify/sensible'] },
);
