import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, createWriteStream, statSync } from 'node:fs';
import { Agent, createServer, get, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { devNull } from 'node:os';
import { createInterface } from 'node:readline';
import { PassThrough, Readable, Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { createGzip } from 'node:zlib';

/** Calls `use` while objects of Node's main classes are alive. They are named as the built-ins that stand for them. */
export async function withSamples<Result>(use: (samples: Map<string, object>) => Result): Promise<Result> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const agent = new Agent();
  const client = get({ host: '127.0.0.1', port: (server.address() as AddressInfo).port, agent });
  const [request, response] = (await once(server, 'request')) as [IncomingMessage, ServerResponse];
  response.flushHeaders();
  const [answer] = (await once(client, 'response')) as [IncomingMessage];
  const child = spawn(process.execPath, ['--version']);
  const [reader, writer] = [createReadStream(devNull), createWriteStream(devNull)];
  const lines = createInterface({ input: new PassThrough() });
  const [timeout, immediate] = [setTimeout(() => {}), setImmediate(() => {})];
  const result = use(
    new Map<string, object>([
      ['node:http.Server#', server],
      ['node:http.Agent#', agent],
      ['node:http.ClientRequest#', client],
      ['node:http.IncomingMessage#', answer],
      ['node:http.ServerResponse#', response],
      ['node:net.Socket#', request.socket],
      ['node:child_process.ChildProcess#', child],
      ['node:fs.ReadStream#', reader],
      ['node:fs.WriteStream#', writer],
      ['node:fs.Stats#', statSync(devNull)],
      ['node:stream.Readable#', new Readable()],
      ['node:stream.Writable#', new Writable()],
      ['node:readline.Interface#', lines],
      ['node:string_decoder.StringDecoder#', new StringDecoder()],
      ['node:crypto.Hash#', createHash('sha256')],
      ['node:zlib.Gzip#', createGzip()],
      ['{Timeout}', timeout],
      ['{Immediate}', immediate],
    ]),
  );
  for (const stream of [reader, writer, answer.on('error', () => {}), request.socket]) stream.destroy();
  server.close();
  return result;
}
