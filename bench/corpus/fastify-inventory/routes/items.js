const item = {
  $id: 'item',
  type: 'object',
  required: ['sku'],
  properties: { sku: { type: 'string', minLength: 3 }, quantity: { type: 'integer', minimum: 0, default: 0 } },
};

module.exports = async function items(app) {
  app.addSchema(item);
  app.addHook('onRequest', app.authenticate);

  async function mustExist(request, reply) {
    if (!app.stock.get(request.params.sku)) return reply.notFound('no such item');
  }

  app.get('/', {
    schema: {
      querystring: { type: 'object', properties: { below: { type: 'integer', default: 1000 } } },
      response: { 200: { type: 'array', items: { $ref: 'item#' } } },
    },
    handler: async (request) => app.stock.below(request.query.below),
  });
  app.post('/', { schema: { body: { $ref: 'item#' }, response: { 201: { $ref: 'item#' } } } }, (request, reply) => {
    if (app.stock.get(request.body.sku)) reply.conflict('already listed');
    else reply.code(201).send(app.stock.put(request.body));
  });
  app.get('/:sku', { preHandler: mustExist }, async (request) => app.stock.get(request.params.sku));
  app.route({
    method: 'POST',
    url: '/:sku/movements',
    schema: { body: { type: 'object', required: ['change'], properties: { change: { type: 'integer' } } } },
    preHandler: [mustExist],
    async handler({ params, body }) {
      const quantity = this.stock.get(params.sku).quantity + body.change;
      this.assert(quantity >= 0, 422, 'not enough in stock');
      return this.stock.put({ sku: params.sku, quantity });
    },
  });
};
