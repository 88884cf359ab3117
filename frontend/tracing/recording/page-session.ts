import { once } from 'node:events';
import { basename, dirname } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { InputError } from '../../input-error.ts';
import type { Fact } from '../runtime/recorder.ts';
import { pageScript } from '../runtime/scripts.ts';
import type { PageAction } from './actions.ts';
import { findExecutable } from './executables.ts';
import { LogReader } from './log.ts';
import { PageScripts } from './page-scripts.ts';
import { PageServer } from './page-server.ts';
import type { Session } from './session.ts';

export interface PageOptions {
  readonly actions: readonly PageAction[];
  readonly interactive: boolean;
  /** In seconds. */
  readonly wait: number;
  readonly chromium: string | undefined;
  readonly env: NodeJS.ProcessEnv;
  readonly onConsole: ((line: string) => void) | undefined;
  readonly stop: AbortSignal;
}

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const BINDING = '$ct$report';
const ACTION_TIMEOUT_MS = 5000;
const LOAD_TIMEOUT_MS = 60_000;

const firstLine = (error: unknown): string => (error as Error).message.split('\n')[0];

async function launch({ chromium: given, interactive, env }: PageOptions): Promise<Browser> {
  const executablePath = (given === undefined ? BROWSERS : [given])
    .map((name) => findExecutable(name, '.', env))
    .find(Boolean);
  if (!executablePath) {
    throw new InputError(
      given === undefined
        ? 'tracing a page needs Chromium, and none is on PATH; name it with --chromium'
        : `--chromium: ${given} is not an executable`,
    );
  }
  if (interactive && process.platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) {
    throw new InputError('--interactive needs a display, and DISPLAY is not set');
  }
  const { chromium } = await import('playwright-core');
  try {
    return await chromium.launch({
      executablePath,
      env,
      headless: !interactive,
      // Chromium does not start as root with its sandbox on.
      chromiumSandbox: process.getuid?.() !== 0,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
  } catch (error) {
    throw new InputError(`cannot start ${executablePath}: ${firstLine(error)}`);
  }
}

/** Facts leave the page one by one through the debugging protocol, so a crash or a navigation loses none. */
async function openRecordedPage(
  browser: Browser,
  endpoint: string,
  facts: Fact[],
  interactive: boolean,
): Promise<Page> {
  // A content security policy would refuse inline scripts that no longer match their hashes.
  const context = await browser.newContext({ bypassCSP: true, ...(interactive && { viewport: null }) });
  const page = await context.newPage();
  const debugging = await context.newCDPSession(page);
  debugging.on(
    'Runtime.bindingCalled',
    ({ name, payload }) => name === BINDING && facts.push(JSON.parse(payload) as Fact),
  );
  await debugging.send('Runtime.enable');
  await debugging.send('Page.enable');
  await debugging.send('Runtime.addBinding', { name: BINDING });
  await debugging.send('Page.addScriptToEvaluateOnNewDocument', { source: pageScript({ binding: BINDING, endpoint }) });
  // Without a listener, Playwright dismisses each dialog.
  page.on('dialog', (dialog) => void (interactive || dialog.accept().catch(() => {})));
  return page;
}

async function perform(page: Page, action: PageAction): Promise<void> {
  if (action[0] === 'wait') return page.waitForTimeout(action[1]);
  const target = page.locator(action[1]).first();
  switch (action[0]) {
    case 'fill':
      return target.fill(action[2]);
    case 'type':
      return target.pressSequentially(action[2]);
    case 'press':
      return target.press(action[2]);
    case 'select':
      return void (await target.selectOption(action[2]));
    default:
      return target[action[0]]();
  }
}

/** Returns what went wrong, if anything did. */
async function visit(
  page: Page,
  url: string,
  { actions, interactive, wait }: PageOptions,
): Promise<string | undefined> {
  let step = 'loading the page';
  try {
    await page.goto(url, { timeout: LOAD_TIMEOUT_MS });
    page.setDefaultTimeout(ACTION_TIMEOUT_MS);
    for (const [index, action] of actions.entries()) {
      step = `action ${index + 1}, ${JSON.stringify(action)},`;
      await perform(page, action);
    }
    step = 'waiting for the page';
    if (interactive) await page.waitForEvent('close', { timeout: 0 });
    else await page.waitForTimeout(wait * 1000);
    return undefined;
  } catch (error) {
    return interactive && page.isClosed() ? undefined : `${step} failed: ${firstLine(error)}`;
  }
}

/** Serves the page, and records it in Chromium until its actions are done or its user closes it. */
export async function runInBrowser(entry: string, options: PageOptions): Promise<Session> {
  const { stop, onConsole, interactive } = options;
  const scripts = new PageScripts();
  const server = new PageServer(entry, scripts);
  const browser = await launch(options);
  try {
    const url = await server.listen();
    const { origin } = server;
    const page = await openRecordedPage(browser, origin + server.endpoint, scripts.facts, interactive);
    const problems = new Set<string>();
    page.on('pageerror', (error) => problems.add(`the page threw ${error.name}: ${firstLine(error)}`));
    page.on('console', (message) => message.args().length > 0 && onConsole?.(message.text()));
    page.on('request', (request) => {
      const isRemote = request.resourceType() === 'script' && !request.url().startsWith(`${origin}/`);
      if (isRemote) scripts.facts.push(['unrecorded', request.url(), 'it is not a local file']);
    });

    const started = performance.now();
    const stopped = stop.aborted ? Promise.resolve() : once(stop, 'abort');
    const failure = await Promise.race([visit(page, url, options), stopped.then(() => undefined)]);
    const seconds = (performance.now() - started) / 1000;

    const logs = new LogReader((name) => scripts.tables[Number(name)]);
    logs.read(scripts.facts);
    const pathOfUrl = (specifier: string): string | undefined =>
      specifier.startsWith(`${origin}/`) ? server.fileAt(new URL(specifier).pathname) : undefined;
    return {
      origin: { root: dirname(entry), entry: basename(entry), pathOfUrl },
      logs,
      exitCode: failure ? 1 : 0,
      seconds,
      problems: [...problems, ...(failure ? [failure] : [])],
    };
  } finally {
    await browser.close();
    server.close();
  }
}
