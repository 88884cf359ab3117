import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import axios from 'axios';

let failures = 1;
const server = createServer(async (request, response) => {
  const body = await text(request);
  if (request.url === '/old') return response.writeHead(302, { location: '/reports' }).end();
  if (request.url === '/missing') return response.writeHead(404).end();
  if (request.url === '/flaky' && failures-- > 0) return response.writeHead(503).end();
  response.writeHead(200, { 'content-type': 'application/json', 'content-encoding': 'gzip' });
  response.end(gzipSync(JSON.stringify({ url: request.url, size: body.length })));
}).listen(0, '127.0.0.1');
await once(server, 'listening');

const api = axios.create({ baseURL: `http://127.0.0.1:${server.address().port}`, timeout: 60000, proxy: false });
api.defaults.headers.common['x-client'] = 'reports';
api.interceptors.request.use((config) => {
  config.headers.set('authorization', `Bearer ${process.env.API_TOKEN}`);
  return config;
});
api.interceptors.response.use(
  (response) => response.data,
  (error) => {
    if (error.response?.status === 503 && !error.config.retried) return api({ ...error.config, retried: true });
    return Promise.reject(error);
  },
);

console.log(await api.get('/reports', { params: { tags: process.argv.slice(2), range: { from: 1, to: 9 } } }));
console.log(await api.post('/reports', { title: 'March' }));
console.log(await api.put('/reports/1', new URLSearchParams({ title: 'April' })));
console.log(await api.postForm('/uploads', { name: 'chart', file: Buffer.from('1,2,3') }));
console.log(await Promise.all(['/old', '/flaky'].map((path) => api.get(path))));
await api.delete('/missing').catch((error) => console.log(axios.isAxiosError(error), error.toJSON().status));
const controller = new AbortController();
const abandoned = api.get('/reports', { signal: controller.signal });
controller.abort();
await abandoned.catch((error) => console.log(axios.isCancel(error)));
server.close();
