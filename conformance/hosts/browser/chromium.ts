import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { chromium, type Browser, type Page } from 'playwright-core';
import { InputError } from '../../../frontend/input-error.ts';
import { findExecutable } from '../../../frontend/tracing/recording/executables.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** No name resolves, so the only address that a page can reach is that of the check's own server. */
const OFFLINE = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** A page is done once it has touched nothing for this long. */
const QUIET_MS = 250;
const MAX_QUIET_ROUNDS = 10;

const RECORDER = 'globalThis.touches = []; globalThis.recordTouch = (number) => void touches.push(number);';

/** Shows pages in one Chromium, from a loopback server that answers every other path with a little JSON. */
export class Chromium {
  #started: Promise<[Browser, Server, Page]> | undefined;
  #html = '';

  constructor(private readonly executable: string | undefined) {}

  /** Gives the numbers that the page calls `recordTouch` with. */
  touchesOf(path: string): Promise<number[]> {
    return this.show(readFileSync(path, 'utf8'), async (page) => {
      let touches: number[] = [];
      for (let round = 0, known = -1; round < MAX_QUIET_ROUNDS && touches.length > known; round++) {
        known = touches.length;
        touches = await page.evaluate(
          `new Promise((done) => setTimeout(() => done([...new Set(touches)]), ${QUIET_MS}))`,
        );
      }
      return touches;
    });
  }

  async show<Result>(html: string, use: (page: Page) => Promise<Result>): Promise<Result> {
    const [, server, page] = await (this.#started ??= this.#start());
    this.#html = html;
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    return use(page);
  }

  async close(): Promise<void> {
    const [browser, server] = (await this.#started) ?? [];
    await browser?.close();
    server?.close();
  }

  async #start(): Promise<[Browser, Server, Page]> {
    const names = this.executable === undefined ? NAMES : [this.executable];
    const executablePath = names.map((name) => findExecutable(name, '.', process.env)).find(Boolean);
    if (!executablePath) throw new InputError(`cannot find ${names[0]}; name it with --executable`);
    const browser = await chromium.launch({ executablePath, args: OFFLINE });
    const server = createServer(({ url }, response) => {
      const isPage = url === '/';
      response.setHeader('content-type', isPage ? 'text/html; charset=utf-8' : 'application/json');
      response.end(isPage ? this.#html : '{"items":[{"name":"first"}]}');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    // One tab shows all pages, since starting one costs more than most of them.
    const page = await browser.newPage({ acceptDownloads: false, viewport: { width: 400, height: 300 } });
    await page.addInitScript(RECORDER);
    return [browser, server, page];
  }
}
