import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatFindings } from '../../cli/formats/findings.ts';
import { toSarif } from '../../cli/formats/sarif.ts';
import { check } from '../../clients/check/index.ts';
import { workspace } from '../support/workspace.ts';

const folder = workspace({
  '.git/HEAD': '',
  'package.json': '{ "dependencies": { "used": "1", "idle": "1" } }',
  'node_modules/used/index.js': 'exports.spare = () => {};',
  'src/main.js': "require('used');\nrequire('../lib/shared.js');\nfunction forgotten() {}",
  'src/orphan.js': '',
  'lib/shared.js': 'function alsoForgotten() {}',
});

const unused = () => check(join(folder, 'src/main.js'), { preset: 'baseline', unused: true });

test('what is unused is listed without the functions of dependencies, and SARIF has paths from the repository', async () => {
  const report = await unused();
  assert.equal(report.unused, { files: ['orphan.js'], dependencies: ['idle'] });
  assert.match(formatFindings(report), /^2 functions of yours never called\n/);
  const [run] = JSON.parse(formatFindings(report, 'sarif')).runs;
  assert.equal(
    run.results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri),
    ['lib/shared.js', 'src/main.js'],
  );
  assert.is(run.automationDetails.id, 'contour/check/');
  assert.ok(run.tool.driver.rules.every((rule) => rule.fullDescription.text && rule.help.text));

  const nothing = { safe: 0, reached: 0 };
  const empty = { ...report, findings: [], unused: undefined, safety: { calls: nothing, accesses: nothing } };
  assert.match(formatFindings(empty), '0 of 0 calls, 0 of 0 property accesses.');
  assert.match(formatFindings({ ...empty, status: 'partial', sound: false }), /^Unknown: /);
});

test('SARIF keeps the gravest 25,000 results, each with a fingerprint of its own', () => {
  const result = (level: 'note' | 'error') => ({ ruleId: 'rule', level, message: { text: 'same' }, locations: [] });
  const results = [...Array.from({ length: 25_000 }, () => result('note')), result('error')];
  const log = toSarif({ root: folder, status: 'complete', sound: true }, { rule: 'A rule.' }, results, undefined);
  const [run] = JSON.parse(log).runs;
  assert.is(run.results.at(-1).level, 'error');
  assert.is(new Set(run.results.map(({ partialFingerprints }) => partialFingerprints['contour/v1'])).size, 25_000);
});

test.run();
