import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { packagePath } from '../../frontend/package-root.ts';
import { readFileSync } from 'node:fs';
import { flowsIn, nodeProgram, page, twinsOf } from './support.ts';

const placesOf = ({ witness }) => witness.map(({ location }) => location.file);

const judged = (files) => flowsIn(files, { preset: 'tuned-field', timeout: 250 });

// The monitored baseline floods on jQuery, and takes minutes for these two pages.
const slowTest = process.env.SLOW_TESTS ? test : () => {};

slowTest("a flow goes through jQuery's html(), and not through its text()", () => {
  const [leaking, harmless] = twinsOf({
    ...page(
      `$('#out').«html¦text»(location.hash);\n$('#title').html('<b>Results</b>');`,
      '<script src="jquery.js"></script>',
    ),
    'jquery.js': readFileSync(packagePath('node_modules/jquery/dist/jquery.js'), 'utf8'),
  }).map(judged);
  const flow = leaking.flows.find(({ source, sink }) => source.name === 'Location.hash' && sink.kind === 'html');
  assert.equal(
    [placesOf(flow)[0], flow.sink.location.file, flow.sink.name],
    ['app.js', 'jquery.js', 'Element.innerHTML'],
  );
  assert.equal([harmless.values, harmless.flows], ['all', []]);
  assert.ok(harmless.apis.some(({ name }) => name === 'Element.innerHTML'));
});

test('a query reaches the command in an express handler, through the parsers that express uses', () => {
  const { flows, values } = judged(
    nodeProgram(`
      const app = require(${JSON.stringify(packagePath('node_modules/express'))})();
      app.get('/ping', (request, response) => {
        const { host } = request.query;
        require('node:child_process').exec('ping ' + host, (error, output) => response.end(host + output));
        require('node:child_process').exec('ping localhost', (error, output) => response.end(host + output));
      });
      app.listen(3000);`),
  );
  assert.equal(
    [values, flows.map(({ source, sink }) => [source.kind, sink.kind, sink.location.line])],
    ['all', [['request', 'command', 5]]],
  );
  assert.ok(placesOf(flows[0]).some((file) => file.endsWith('qs/lib/parse.js')));
});

test.run();
