const express = require('express');
const cors = require('cors');
const helmet = require('helmet');
const morgan = require('morgan');
const { Catalog, Orders } = require('./services');
const { notFound, renderError, requireToken } = require('./middleware');

module.exports = function createApp(config) {
  const app = express();
  const catalog = new Catalog();
  const context = { catalog, orders: new Orders(catalog, config.taxRate), admin: requireToken(config.adminToken) };
  app.use(helmet(), cors({ origin: config.origins }), morgan(config.logFormat));
  app.use(express.json({ limit: '10kb' }));
  app.get('/health', (req, res) => res.json({ ok: true }));
  app.use('/api/products', require('./routes/products')(context));
  app.use('/api/orders', require('./routes/orders')(context));
  app.use(notFound);
  app.use(renderError);
  return app;
};
