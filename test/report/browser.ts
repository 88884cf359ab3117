import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Core } from 'cytoscape';
import { chromium, type Browser, type Page } from 'playwright-core';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { testInChromium } from '../support/programs.ts';
import { workspace } from '../support/workspace.ts';

let browser: Browser | undefined;
test.after(() => browser?.close());

/** Opens a page from a file, with no network. It may log no error, open no dialog and load nothing. */
export function testPage(title: string, html: () => string, check: (page: Page) => Promise<void>): void {
  testInChromium(title, async (executablePath) => {
    const path = join(workspace({}), 'report.html');
    writeFileSync(path, html());
    browser ??= await chromium.launch({ executablePath });
    const page = await browser.newPage({ offline: true, viewport: { width: 1300, height: 800 } });
    const faults: string[] = [];
    page.setDefaultTimeout(20_000);
    page.on('pageerror', (error) => faults.push(String(error.stack)));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('dialog', (dialog) => {
      faults.push('a dialog opened');
      void dialog.dismiss();
    });
    page.on('request', (request) => request.isNavigationRequest() || faults.push(request.url()));
    try {
      await page.goto(pathToFileURL(path).href);
      await check(page);
    } finally {
      await page.close();
      assert.equal(faults, []);
    }
  });
}

/** Lets the page react to a change of its address, and draw. */
export const settle = (page: Page): Promise<unknown> =>
  page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');

export async function texts(page: Page, selector: string): Promise<string[]> {
  await settle(page);
  return page.locator(selector).allTextContents();
}

/** The graph is a canvas, so its library is asked what it has drawn. */
export async function drawn(page: Page) {
  await settle(page);
  return page.locator('.canvas').evaluate((canvas) => {
    const graph = (canvas as unknown as { _cyreg: { cy: Core } })._cyreg.cy;
    const { x, y } = canvas.getBoundingClientRect();
    const names = new Map(graph.nodes().map((node) => [node.id(), node.data('label').split('\n')[0] as string]));
    return {
      shapes: graph.nodes().map((node) => {
        const box = node.renderedBoundingBox({ includeLabels: false });
        return { name: names.get(node.id())!, x: x + (box.x1 + box.x2) / 2, y: y + box.y1 + 5 * graph.zoom() };
      }),
      arrows: graph.edges().map((edge) => `${names.get(edge.source().id())} -> ${names.get(edge.target().id())}`),
    };
  });
}

export async function clickShape(page: Page, name: string | RegExp): Promise<void> {
  const { shapes } = await drawn(page);
  const shape = shapes.find((each) => (typeof name === 'string' ? each.name === name : name.test(each.name)));
  assert.ok(shape, `the graph has no ${name}`);
  await page.mouse.click(shape.x, shape.y);
}

export async function search(page: Page, words: string): Promise<void> {
  await page.keyboard.press('/');
  await page.keyboard.type(words);
  await page.keyboard.press('Enter');
}
