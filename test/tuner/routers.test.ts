import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { packagePath } from '../../frontend/package-root.ts';
import { analyze } from '../../index.ts';
import { workspace } from '../support/workspace.ts';

const server = (express) => `
  const express = require(${JSON.stringify(packagePath(`node_modules/${express}`))});
  const [app, api, users] = [express(), express.Router(), express.Router()];
  function unused(req, res) { res.end(); }
  app.use(express.json());
  app.get('/', function home(req, res) { res.send('home'); });
  app.get('/about', function about(req, res) { res.send('about'); });
  app.get('/health', function health(req, res) { res.json({ ok: true }); });
  users.use(function authorize(req, res, next) { next(req.get('token') ? undefined : new Error('no token')); });
  users.get('/:id', function showUser(req, res) { res.json({ id: req.params.id }); });
  users.post('/', function addUser(req, res) { res.status(201).json(req.body); });
  api.use('/users', users);
  app.use('/api', api);
  app.use(function onError(error, req, res, next) { res.status(500).send(error.message); });
  app.listen(3000);`;

for (const express of ['express', 'express-4.22', 'express-5']) {
  test(`under ${express}, every handler is reachable and an unused function is not`, async () => {
    const { functions } = await analyze(join(workspace({ 'server.js': server(express) }), 'server.js'));
    const own = functions.filter(({ location, topLevel }) => location?.file === 'server.js' && !topLevel);
    assert.is(own.length, 8);
    assert.equal(
      own.filter(({ reachable }) => !reachable).map(({ name }) => name),
      ['unused'],
    );
  });
}

test.run();
