const { Router } = require('express');
const { requireFields } = require('../middleware');

module.exports = ({ orders, admin }) =>
  Router()
    .get('/', admin, (req, res) => res.json(orders.placed))
    .post('/', requireFields('lines'), async (req, res) => res.status(201).json(await orders.place(req.body.lines)));
