const assert = require('node:assert');
const buildApp = require('./app');

async function main() {
  const app = await buildApp({ apiKey: process.env.API_KEY, logLevel: process.env.LOG_LEVEL ?? 'warn' });
  const base = await app.listen({ port: 0, host: '127.0.0.1' });
  const requests = [
    [200, 'GET', '/status'],
    [401, 'GET', '/v1/items', undefined, 'wrong'],
    [201, 'POST', '/v1/items', { sku: 'bolt-m4', quantity: 120 }],
    [201, 'POST', '/v1/items', { sku: 'nut-m4' }],
    [409, 'POST', '/v1/items', { sku: 'nut-m4' }],
    [400, 'POST', '/v1/items', { quantity: -1 }],
    [200, 'POST', '/v1/items/bolt-m4/movements', { change: -20 }],
    [422, 'POST', '/v1/items/nut-m4/movements', { change: -1 }],
    [200, 'GET', '/v1/items?below=50'],
    [404, 'GET', '/v1/items/washer'],
    [404, 'GET', '/v2'],
  ];
  for (const [expected, method, path, body, key = process.env.API_KEY] of requests) {
    const headers = { 'x-api-key': key, ...(body && { 'content-type': 'application/json' }) };
    const response = await fetch(base + path, { method, headers, body: body && JSON.stringify(body) });
    assert.equal(response.status, expected, `${method} ${path}`);
    console.log(await response.json());
  }
  await app.close();
}

main();
