const Fastify = require('fastify');

module.exports = async function buildApp({ apiKey, logLevel }) {
  const app = Fastify({ logger: { level: logLevel } });
  let served = 0;
  app.addHook('onResponse', (request, reply, done) => {
    served++;
    done();
  });
  app.setErrorHandler((error, request, reply) => {
    request.log.info({ code: error.code }, 'request refused');
    reply.code(error.statusCode ?? 500).send({ error: error.message });
  });
  await app.register(require('@fastify/cors'), { origin: true });
  await app.register(require('@fastify/sensible'));
  app.register(require('./plugins/stock'));
  app.register(require('./plugins/auth'), { apiKey });
  app.register(require('./routes/items'), { prefix: '/v1/items' });
  app.get('/status', async () => ({ served }));
  return app;
};
