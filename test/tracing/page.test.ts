import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyze } from '../../clients/analyze.ts';
import { checkActions } from '../../frontend/tracing/recording/actions.ts';
import { PageScripts } from '../../frontend/tracing/recording/page-scripts.ts';
import { PageServer } from '../../frontend/tracing/recording/page-server.ts';
import { inputErrorOf } from '../support/errors.ts';
import { testInChromium } from '../support/programs.ts';
import { workspace } from '../support/workspace.ts';
import { edgesOf, filesOf, record } from './support.ts';

const site = workspace({
  'index.html': `<!DOCTYPE html>
    <input id="name"><button id="go" onclick="greet(document.getElementById('name').value)">Go</button>
    <button onclick="never()">No</button>
    <script src="app.js" integrity="sha256-AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA="></script>
    <script type="module">import { start } from './module.js'; start();</script>`,
  'app.js': `
    function never() {}
    function fromText() {}
    function fromTimer() {}
    function greet(name) {
      console.log('hello ' + name);
      setTimeout(name.slice(0, 0) + 'fromTimer()');
      const [linked, inline] = [document.createElement('script'), document.createElement('script')];
      linked.src = name + '.js';
      inline.text = name.slice(0, 0) + 'fromText()';
      document.head.appendChild(linked);
      document.head.appendChild(inline);
    }`,
  'ada.js': `function added() {} added();
    new Worker('worker.js').onmessage = ({ data }) => document.body.append(Object.assign(document.createElement('p'), { id: data }));`,
  'worker.js': `importScripts('helper.js'); postMessage(answer());`,
  'helper.js': `function answer() { return [1].map((n) => 'done' + n)[0]; }`,
  'module.js': `export function start() {}`,
  '.env': 'SECRET=1',
});

testInChromium('a page is recorded with its handlers, modules, and the code that it adds', async (chromium) => {
  const actions = [
    ['fill', '#name', 'ada'],
    ['click', '#go'],
    ['waitFor', '#done1 >> xpath=..'],
    ['click', '!'],
  ] as const;
  const run = await record(site, 'index.html', { chromium, actions });
  assert.is(run.output, 'hello ada\n');
  assert.is(run.exitCode, 1);
  assert.match(run.warnings.join(), /^action 4, \["click","!"\], failed/);
  assert.equal(filesOf(run), ['ada.js', 'app.js', 'index.html', 'module.js']);
  const callees = edgesOf(run).map((edge) => edge.split(' -> function ')[1]);
  assert.equal(callees.sort(), ['added()', 'fromText()', 'fromTimer()', 'greet(name)', 'start()']);

  const { functions } = await analyze(join(site, 'index.html'), { preset: 'blended', trace: [run.path] });
  const reached = functions.filter((fn) => fn.reachable).map(({ name }) => name);
  assert.equal(
    ['added', 'fromText', 'fromTimer', 'greet', 'never'].filter((name) => !reached.includes(name)),
    ['never'],
  );
});

test('the server gives out the site, and nothing hidden or outside it', async () => {
  const server = new PageServer(join(site, 'index.html'), new PageScripts());
  await server.listen();
  const statusOf = async (path: string) => (await fetch(server.origin + path)).status;
  const statuses = await Promise.all(['/', '/app.js', '/.env', '/..%2f', '/missing.js'].map(statusOf));
  server.close();
  assert.equal(statuses, [200, 200, 404, 404, 404]);
});

test('a faulty action is refused with its place', () => {
  const folder = workspace({ 'a.json': '[["click", "#a"],\n ["fill", "#b"]]', 'b.json': '{}' });
  const errorOf = (name: string) => inputErrorOf(() => checkActions(join(folder, name)), folder);
  assert.is(errorOf('a.json'), 'a.json:2:2: fill takes a selector and a text');
  assert.is(errorOf('b.json'), 'b.json:1:1: expected a list of actions');
});

test.run();
