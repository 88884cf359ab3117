const assert = require('node:assert');
const compose = require('./server');

const REQUESTS = [
  [200, 'GET', '/rooms'],
  [401, 'POST', '/bookings', undefined, { room: 'attic', hour: 9 }],
  [201, 'POST', '/bookings', 'member', { room: 'attic', hour: 9 }],
  [409, 'POST', '/bookings', 'manager', { room: 'attic', hour: 9 }],
  [400, 'POST', '/bookings', 'member', { room: 'attic', hour: 30 }],
  [404, 'POST', '/bookings', 'member', { room: 'cellar', hour: 9 }],
  [200, 'GET', '/bookings/attic?from=8', 'member'],
  [403, 'DELETE', '/bookings/attic/9', 'member'],
  [204, 'DELETE', '/bookings/attic/9', 'manager'],
  [404, 'GET', '/nowhere'],
];

async function main() {
  const server = await compose({ rooms: process.env.ROOMS.split(','), closingHour: Number(process.env.CLOSING ?? 18) });
  await server.start();
  for (const [expected, method, path, user, body] of REQUESTS) {
    const headers = { 'content-type': 'application/json', ...(user && { 'x-user': user }) };
    const response = await fetch(server.info.uri + path, { method, headers, body: body && JSON.stringify(body) });
    assert.equal(response.status, expected, `${method} ${path}`);
    console.log(await response.text());
  }
  await server.stop();
}

main();
