import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatComparison, formatResult, loadConfig, type Comparison, type Result } from '../../index.ts';
import { resultFor } from '../support/results.ts';
import { clickShape, drawn, search, testPage, texts } from './browser.ts';

const FILES = {
  'main.js': `const { Router } = require('router');
function start(quiet) {
  if (quiet) whisper();
  new Router().handle(')', Date.now() ? left : right);
}
function whisper() {
  return 'psst';
}
function left() {} function right() {}
start(false);
${'\n'.repeat(500)}require('./absent.js');`,
  'node_modules/router/index.js': `exports.Router = class Router {
  handle(path, next) { require('./log.js')(); next(); }
  close() {}
};`,
  'node_modules/router/log.js': 'module.exports = function log() {};',
};

const result = resultFor('baseline', FILES);
const report = formatResult(result, 'html');

testPage(
  'the page has the metrics and the verdict',
  () => report,
  async (page) => {
    const tiles = await texts(page, '.tile');
    assert.equal([tiles[0], tiles[3]], ['Reachable functions5 of 7', 'Callees per site1.25 at most 2']);
    assert.equal(await texts(page, 'header .badge'), ['Not known to be sound']);
    await page.click('#tabs >> text=Summary');
    assert.equal(await texts(page, '#widest .entry'), ['router/index.js:22 callees, in Router#handle']);
  },
);

testPage(
  'the graph unfolds from package to file to function, and folds again',
  () => report,
  async (page) => {
    const arrows = async () => (await drawn(page)).arrows;
    assert.ok((await arrows()).includes('start -> router'));
    await clickShape(page, 'router');
    assert.ok((await arrows()).includes('index.js -> log.js'));
    await clickShape(page, 'index.js');
    await clickShape(page, 'Router#handle');
    assert.equal(await texts(page, '#inspector h2, #inspector .path .name'), ['Router#handle', 'main.js', 'start']);
    await clickShape(page, 'router');
    assert.ok((await arrows()).includes('router -> left'));
  },
);

testPage(
  'a search leads to the callers and callees of a function',
  () => report,
  async (page) => {
    await search(page, 'HANDLE');
    assert.equal(
      (await drawn(page)).arrows.filter((arrow) => !arrow.endsWith('.js')),
      ['start -> Router#handle', 'Router#handle -> log', 'Router#handle -> left', 'Router#handle -> right'],
    );
    await search(page, 'whisper');
    assert.equal(await texts(page, '#inspector .badge, .line.current'), ['6function whisper() {', 'Unreachable']);
    await page.goBack();
    assert.equal(await texts(page, '#inspector h2'), ['Router#handle']);
  },
);

testPage(
  'the source is coloured by reachability, and a call shows its callees',
  () => report,
  async (page) => {
    await page.click('#tabs >> text=Source');
    assert.equal(await texts(page, '.line.in-dead .gutter'), ['6', '7', '8']);
    assert.is((await texts(page, '.line .skipped')).join(''), 'whisper()');
    await page.click('.call >> text=handle');
    await page.click('#inspector a.name >> text=Router#handle');
    await page.click('.call >> text=next');
    assert.equal(await texts(page, '#inspector .list .name'), ['left', 'right']);
  },
);

testPage(
  'a cut leads to its line',
  () => report,
  async (page) => {
    await page.click('#tabs >> text=Cuts');
    await page.click('#cuts a');
    assert.equal(await texts(page, '.line.current:has(.cut)'), ["511require('./absent.js');"]);
    assert.match((await texts(page, '#inspector .note'))[0], "the module './absent.js'");
    const { y } = (await page.locator('.line.current').boundingBox())!;
    assert.ok(y > 200 && y < 800);
  },
);

const HOSTILE = `</script><img src=x onerror=alert(1)><!--<script>'"&amp;\u202e`;
const SHOWN = HOSTILE.replace('\u202e', '\\u202e');
const HOSTILE_FILE = '<img src=x onerror=alert(2)>.js';

function hostileReport(): string {
  const name = JSON.stringify(HOSTILE);
  const source = `// ${HOSTILE}\n({ ${name}() {} })[${name}]();\nrequire(${name});`;
  return formatResult(resultFor({ extends: 'baseline', exclude: [`x${HOSTILE}`] }, { [HOSTILE_FILE]: source }), 'html');
}

testPage('hostile names and source stay text', hostileReport, async (page) => {
  assert.ok((await page.title()).includes(HOSTILE_FILE));
  await search(page, 'script');
  assert.equal(await texts(page, '#inspector h2'), [SHOWN]);
  await page.click('#tabs >> text=Source');
  assert.is((await texts(page, '.line'))[0], `1// ${SHOWN}`);
  assert.ok((await texts(page, '#cuts'))[0].includes(SHOWN));
  assert.is(await page.locator('img').count(), 0);
});

function compiledReport(): string {
  const original =
    'function greet(name: string) {\n  return name.trim();\n}\nfunction spare() {}\ngreet(typeof spare);';
  const { code } = transformSync(original, { loader: 'ts', minify: true, sourcemap: 'inline', sourcefile: 'app.ts' });
  return formatResult(resultFor('baseline', { 'app.js': code }), 'html');
}

testPage('compiled code is shown as it was written', compiledReport, async (page) => {
  await page.click('#files >> text=app.ts');
  assert.equal(await texts(page, '.line.in-dead'), ['4function spare() {}']);
  await page.click('.call >> text=greet');
  assert.equal(await texts(page, '#inspector p'), ['app.ts:5', 'compiled to app.js:1']);
});

function changedReport(): string {
  const changed = resultFor('field', { 'main.js': '(function f() {})();' });
  appendFileSync(join(changed.root, 'main.js'), '\nmore();');
  return formatResult(changed, 'html');
}

testPage('a file that has changed is not shown with stale marks', changedReport, async (page) => {
  await page.click('#files a');
  assert.equal(await texts(page, '#source .badge, .line'), ['has changed since it was analyzed', '1']);
});

const empty = { ...result, status: 'partial', files: [], functions: [], callSites: [], edges: [], unreached: [] };

testPage(
  'an empty result and a stale address do no harm',
  () => formatResult(empty as Result, 'html'),
  async (page) => {
    await page.evaluate('location.hash = "view=source&file=7&fn=9&site=3&focus=1&line=2"');
    assert.equal(await texts(page, '.toolbar .name'), ['No function was reached.', 'No file was read.']);
  },
);

function measuredReport(): string {
  const [site, callee] = [result.callSites[1].location, result.functions[2].location!];
  const missedEdges = [{ site, callee, name: 'whisper', cut: null }];
  const against = { files: [], edges: 4, sites: 3, functions: 2, missedEdges, missedFunctions: [] };
  return formatResult({ ...result, against, metrics: { ...result.metrics, edgeRecall: 0.75 } }, 'html');
}

testPage('edges that a recorded run has and the result lacks are listed', measuredReport, async (page) => {
  assert.ok((await texts(page, '.tile')).includes('Edge recall75.0% 1 missed'));
  assert.is((await texts(page, '#cuts .entry'))[0], 'main.js:4whisper at main.js:6:1 (no cut explains it)');
});

function largeReport(): string {
  const part = (file: number): string =>
    Array.from({ length: 1000 }, (_, n) => {
      const calls = [2 * n + 1, 2 * n + 2].filter((callee) => callee < 1000).map((callee) => `f${file}_${callee}();`);
      return `function f${file}_${n}() { ${calls.join(' ')} }`;
    }).join('\n');
  const parts = Array.from({ length: 20 }, (_, file) => [`part${file}.js`, `${part(file)}\nf${file}_0();`]);
  const main = parts.map(([name]) => `require('./${name}');`).join('\n');
  return formatResult(resultFor('field', { 'main.js': main, ...Object.fromEntries(parts) }), 'html');
}

testPage('with 20,000 functions, only what is in sight is drawn', largeReport, async (page) => {
  assert.is((await texts(page, '.tile'))[0], 'Reachable functions20,000 of 20,000');
  await clickShape(page, 'part7.js');
  await clickShape(page, '+ 965 functions');
  assert.ok((await drawn(page)).shapes.length < 120);
  await search(page, 'f19_999');
  assert.is((await texts(page, '#inspector .path .row')).length, 11);
  await page.click('#inspector >> text=Source');
  assert.equal(await texts(page, '.line.current'), ['1000function f19_999() {  }']);
  assert.ok((await page.locator('*').count()) < 3000);
});

function comparisonOf(sensitivities: readonly string[]): Comparison {
  const analyzers = (['baseline', 'tuned-field'] as const).flatMap((base) =>
    sensitivities.map((sensitivity) => ({
      name: `${base}/${sensitivity}`,
      base,
      config: loadConfig({ preset: base, set: [`sensitivity=${sensitivity}`] }),
    })),
  );
  const runs = analyzers.map(({ name }, index) => ({
    subject: HOSTILE,
    analyzer: name,
    status: index === 0 ? ('partial' as const) : ('complete' as const),
    sound: false,
    cuts: index,
    metrics: { ...result.metrics, meanCallees: 9 - index },
    timings: { frontend: 0, preAnalysis: 0, mainAnalysis: 10 ** index / 10, total: 0 },
  }));
  return { formatVersion: 1, analyzers, runs };
}

testPage(
  'a comparison plots time against precision',
  () => formatComparison(comparisonOf(['fs']), 'html'),
  async (page) => {
    assert.equal(await texts(page, 'h2, .heat-map'), [SHOWN]);
    const dots = page.locator('.plot').first().locator('circle');
    const [quick, precise] = await Promise.all([0, 1].map((index) => dots.nth(index).boundingBox()));
    assert.ok(quick!.x < precise!.x && quick!.y < precise!.y);
    assert.is(await page.locator('.plot .partial').count(), 2);
  },
);

testPage(
  'a sweep has heat maps',
  () => formatComparison(comparisonOf(['fs', '1.0-stack']), 'html'),
  async (page) => {
    const times = page.locator('.heat-map').first();
    assert.equal(await times.locator('th, td[title]').allTextContents(), [
      'fs',
      '1.0-stack',
      'baseline',
      '0.10*',
      '1.00',
      'tuned-field',
      '10.00',
      '100.00',
    ]);
    const heats = await times.locator('.heat').evaluateAll((cells) => cells.map((cell) => cell.getAttribute('style')));
    assert.equal(heats, ['--heat:0.00', '--heat:0.50', '--heat:1.00']);
  },
);

test.run();
