// Times a report in Chromium: `npx tsx bench/report-page.ts [report.html]`. Without one, it makes a large one.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser } from 'playwright-core';
import { analyze, formatResult } from '../index.ts';

const REPEATS = 5;
const [FILES, FUNCTIONS_PER_FILE] = [200, 100];

/** Each function calls the next one in its file, and one in each of two other files. */
async function largeReport(folder: string): Promise<string> {
  for (let file = 0; file < FILES; file++) {
    const others = [1, 7].map((step) => `require('./part${(file * step + 1) % FILES}.js')`);
    const functions = Array.from({ length: FUNCTIONS_PER_FILE }, (_, n) => {
      const calls = [
        `exports.f${file}_${(n + 1) % FUNCTIONS_PER_FILE}`,
        `a.f${(file + 1) % FILES}_${n}`,
        `b.f${(file * 7 + 1) % FILES}_${n}`,
      ];
      return `exports.f${file}_${n} = function () {\n${calls.map((callee) => `  ${callee}();\n`).join('')}};\n`;
    });
    writeFileSync(join(folder, `part${file}.js`), `const a = ${others[0]}, b = ${others[1]};\n${functions.join('')}`);
  }
  writeFileSync(join(folder, 'main.js'), `require('./part0.js').f0_0();\n`);
  const result = await analyze(join(folder, 'main.js'), { preset: 'field' });
  console.log(`${result.metrics.reachableFunctions} reachable functions, ${result.edges.length} edges`);
  writeFileSync(join(folder, 'report.html'), formatResult(result, 'html'));
  return join(folder, 'report.html');
}

/** The milliseconds from each action until the page has drawn its answer, in a fresh tab. */
async function visit(browser: Browser, path: string): Promise<Map<string, number>> {
  const page = await browser.newPage({ viewport: { width: 1400, height: 860 } });
  const actions = {
    open: () => page.goto(pathToFileURL(path).href),
    search: () => page.fill('#search', 'f1'),
    'search again': () => page.fill('#search', 'f'),
    neighbours: () => page.keyboard.press('Enter'),
    source: () => page.evaluate('document.querySelector("#tabs a:nth-child(2)").click()'),
    'whole graph': () => page.evaluate('location.hash = ""'),
  };
  const times = new Map<string, number>();
  for (const [name, act] of Object.entries(actions)) {
    const start = performance.now();
    await act();
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
    times.set(name, performance.now() - start);
  }
  await page.close();
  return times;
}

const folder = mkdtempSync(join(tmpdir(), 'contour-report-'));
const browser = await chromium.launch({ executablePath: execFileSync('which', ['chromium']).toString().trim() });
try {
  const path = process.argv[2] ?? (await largeReport(folder));
  const visits: Map<string, number>[] = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) visits.push(await visit(browser, path));
  console.log(
    `${(statSync(path).size / 1e6).toFixed(1)} MB; milliseconds, as the median and the slowest of ${REPEATS}`,
  );
  for (const name of visits[0].keys()) {
    const times = visits.map((each) => Math.round(each.get(name)!)).sort((a, b) => a - b);
    console.log(`${name}: ${times[REPEATS >> 1]}, ${times.at(-1)}`);
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
