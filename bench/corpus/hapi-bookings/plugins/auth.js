const Boom = require('@hapi/boom');

const SCOPES = { member: ['book'], manager: ['book', 'cancel'] };

exports.plugin = {
  name: 'auth',
  register(server) {
    server.auth.scheme('header', (_, { header, lookUp }) => ({
      async authenticate(request, h) {
        const credentials = await lookUp(request.headers[header]);
        if (!credentials) throw Boom.unauthorized(null, 'header');
        return h.authenticated({ credentials });
      },
    }));
    server.auth.strategy('staff', 'header', {
      header: 'x-user',
      lookUp: async (user) => SCOPES[user] && { user, scope: SCOPES[user] },
    });
    server.auth.default('staff');
  },
};
