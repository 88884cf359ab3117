const { Router } = require('express');
const { requireFields } = require('../middleware');

module.exports = ({ catalog, admin }) => {
  const router = Router();
  router.param('id', async (req, res, next, id) => {
    req.product = await catalog.get(Number(id));
    next();
  });
  router.get('/', async (req, res) => res.json(await catalog.search(req.query)));
  router.post('/', admin, requireFields('name', 'price', 'stock'), async (req, res) => {
    const product = await catalog.add(req.body);
    res.status(201).location(`${req.baseUrl}/${product.id}`).json(product);
  });
  router
    .route('/:id')
    .get((req, res) => res.json(req.product))
    .delete(admin, async (req, res) => {
      await catalog.remove(req.product.id);
      res.sendStatus(204);
    });
  return router;
};
