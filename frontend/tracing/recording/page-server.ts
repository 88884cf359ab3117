import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, realpathSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, extname, join, relative, sep } from 'node:path';
import { text as readBody } from 'node:stream/consumers';
import { isPage } from '../../inputs/entries.ts';
import { enclosingFolders, isFile, isInside, nearestFile } from '../../inputs/file-system.ts';
import { readPage } from '../../inputs/page.ts';
import { percentDecoded } from '../../inputs/urls.ts';
import type { PageScripts } from './page-scripts.ts';

const MEDIA_TYPES: ReadonlyMap<string, string> = new Map([
  ['.html', 'text/html'],
  ['.htm', 'text/html'],
  ['.xhtml', 'text/html'],
  ['.js', 'text/javascript'],
  ['.mjs', 'text/javascript'],
  ['.cjs', 'text/javascript'],
  ['.css', 'text/css'],
  ['.json', 'application/json'],
  ['.svg', 'image/svg+xml'],
  ['.wasm', 'application/wasm'],
  ['.txt', 'text/plain'],
  ['.xml', 'application/xml'],
]);

/** The innermost folder that holds the page, the scripts that it names, and its package. */
function siteRootOf(page: string): string {
  const scripts = readPage(page).scripts.flatMap((script) =>
    script.kind === 'file' && isFile(script.path) ? [script.path] : [],
  );
  const needed = [...scripts, nearestFile(page, 'package.json') ?? page];
  return enclosingFolders(page).find((folder) => needed.every((path) => isInside(path, folder))) ?? dirname(page);
}

/** Serves a page's files on loopback, with those that it runs as scripts instrumented. */
export class PageServer {
  /** A path that no file has. */
  readonly endpoint = `/${randomUUID()}`;
  readonly #root: string;
  readonly #server = createServer((request, response) => {
    this.#respond(request, response).catch((error: Error) => response.writeHead(500).end(error.message));
  });

  constructor(
    private readonly page: string,
    private readonly scripts: PageScripts,
  ) {
    this.#root = siteRootOf(page);
  }

  get origin(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  /** Returns the URL of the page. */
  async listen(): Promise<string> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return `${this.origin}/${relative(this.#root, this.page).split(sep).map(encodeURIComponent).join('/')}`;
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  /** As in the analyses, a path from the site's root may also start at any folder above the page. */
  fileAt(urlPath: string): string | undefined {
    const segments = percentDecoded(urlPath).split(/[/\\]/);
    // Hidden files hold secrets, and `..` would lead out of the site. Package managers do keep code in hidden folders.
    if (segments.some((name, i) => name === '..' || (name.startsWith('.') && segments[i - 1] !== 'node_modules')))
      return undefined;
    const folders = enclosingFolders(this.page).filter((folder) => isInside(folder, this.#root));
    const paths = [this.#root, ...folders].map((folder) => join(folder, ...segments));
    return paths.flatMap((path) => [path, join(path, 'index.html')]).find(isFile);
  }

  async #respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    // Another site's name could be made to resolve to this address.
    if (`http://${request.headers.host}` !== this.origin) return void response.writeHead(403).end();
    const { pathname } = new URL(request.url ?? '/', this.origin);
    if (pathname === this.endpoint) {
      const script = this.scripts.generated(JSON.parse(await readBody(request)) as string);
      const headers = { 'content-type': 'application/json', 'access-control-allow-origin': '*' };
      return void response.writeHead(script ? 200 : 204, headers).end(JSON.stringify(script));
    }
    const path = this.fileAt(pathname);
    if (!path) return void response.writeHead(404).end();
    const { 'sec-fetch-dest': use = '', 'sec-fetch-mode': mode } = request.headers;
    let code: string | undefined;
    if (use === 'script') code = this.scripts.script(path, mode === 'cors');
    else if (/^(document|i?frame)$/.test(use) && isPage(path)) code = this.scripts.page(realpathSync(path));
    const type =
      use === 'script' && code !== undefined ? 'text/javascript' : MEDIA_TYPES.get(extname(path).toLowerCase());
    const headers = {
      'cache-control': 'no-store',
      ...(type && { 'content-type': code === undefined ? type : `${type}; charset=utf-8` }),
    };
    response.writeHead(200, headers).end(code ?? readFileSync(path));
  }
}
