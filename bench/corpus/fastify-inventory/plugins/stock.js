const fp = require('fastify-plugin');

function openStock() {
  const items = new Map();
  return {
    get: (sku) => items.get(sku),
    put: (item) => items.set(item.sku, item).get(item.sku),
    below: (limit) => Array.from(items.values()).filter((item) => item.quantity < limit),
    close: async () => items.clear(),
  };
}

module.exports = fp(
  async (app) => {
    app.decorate('stock', openStock());
    app.addHook('onClose', (instance) => instance.stock.close());
  },
  { name: 'stock' },
);
