import 'reflect-metadata';
import assert from 'node:assert';
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module';
import { EnvelopeInterceptor, ErrorFilter } from './common';

const REQUESTS: [status: number, method: string, path: string, body?: object, role?: string][] = [
  [201, 'POST', '/api/tasks', { title: 'write the changelog' }],
  [201, 'POST', '/api/tasks', { title: 'tag the release' }],
  [409, 'POST', '/api/tasks', { title: 'one too many' }],
  [200, 'PATCH', '/api/tasks/1', { done: true }],
  [200, 'GET', '/api/tasks?done=true'],
  [400, 'GET', '/api/tasks/first'],
  [403, 'DELETE', '/api/tasks/2'],
  [200, 'DELETE', '/api/tasks/2', undefined, 'admin'],
  [404, 'GET', '/api/tasks/2'],
];

async function bootstrap() {
  const app = await NestFactory.create(AppModule, { logger: ['error', 'warn'] });
  app.setGlobalPrefix(process.env.API_PREFIX ?? 'api');
  app.useGlobalInterceptors(new EnvelopeInterceptor());
  app.useGlobalFilters(new ErrorFilter());
  await app.listen(0, '127.0.0.1');
  const base = await app.getUrl();
  for (const [status, method, path, body, role = 'member'] of REQUESTS) {
    const headers = { 'content-type': 'application/json', 'x-role': role };
    const response = await fetch(base + path, { method, headers, body: body && JSON.stringify(body) });
    assert.equal(response.status, status, `${method} ${path}`);
    console.log(await response.text());
  }
  await app.close();
}

bootstrap();
