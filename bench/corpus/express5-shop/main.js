const assert = require('node:assert');
const { once } = require('node:events');
const config = require('./config');
const createApp = require('./app');

async function exercise(base) {
  async function send(expected, method, path, body, token) {
    const headers = { 'content-type': 'application/json', origin: 'http://localhost' };
    if (token) headers.authorization = `Bearer ${token}`;
    const response = await fetch(base + path, { method, headers, body: body && JSON.stringify(body) });
    assert.strictEqual(response.status, expected, `${method} ${path}`);
    return expected === 204 ? undefined : response.json();
  }
  await send(200, 'GET', '/health');
  await send(401, 'POST', '/api/products', { name: 'kettle', price: 30, stock: 2 });
  const kettle = await send(201, 'POST', '/api/products', { name: 'kettle', price: 30, stock: 2 }, config.adminToken);
  await send(201, 'POST', '/api/products', { name: 'mug', price: 6, stock: 40 }, config.adminToken);
  await send(422, 'POST', '/api/products', { name: 'spoon' }, config.adminToken);
  console.log(await send(200, 'GET', '/api/products?maxPrice=20&sort=price'));
  await send(200, 'GET', `/api/products/${kettle.id}`);
  console.log(await send(201, 'POST', '/api/orders', { lines: [{ productId: kettle.id, quantity: 2 }] }));
  await send(409, 'POST', '/api/orders', { lines: [{ productId: kettle.id, quantity: 1 }] });
  await send(200, 'GET', '/api/orders', undefined, config.adminToken);
  await send(204, 'DELETE', `/api/products/${kettle.id}`, undefined, config.adminToken);
  await send(404, 'GET', `/api/products/${kettle.id}`);
  await send(204, 'OPTIONS', '/api/orders');
  await send(404, 'GET', '/nowhere');
}

async function main() {
  const server = createApp(config).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    await exercise(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.close();
  }
}

main();
