import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { packagePath } from '../../../frontend/package-root.ts';
import { DEFAULT_PRESET, PRESETS, configSchema, loadConfig, type ConfigOptions } from '../../../tuner/config/index.ts';
import { dottedKeys, settingsSchema } from '../../../tuner/config/schema.ts';
import { inputErrorOf } from '../../support/errors.ts';
import { workspace, type Files } from '../../support/workspace.ts';

const shipped = (name: string) => JSON.parse(readFileSync(packagePath('configs', name), 'utf8'));

function fileError(text: string, files: Files = {}, options: ConfigOptions = {}): string {
  const folder = workspace({ ...files, 'c.json': text });
  return inputErrorOf(() => loadConfig({ ...options, config: join(folder, 'c.json') }), folder);
}

const optionError = (options: object) => inputErrorOf(() => loadConfig(options));

test('configs/schema.json is what `npm run schema` writes', () =>
  assert.equal(shipped('schema.json'), JSON.parse(JSON.stringify(configSchema))));

test('the shipped configs are the presets, and are valid', () => {
  const names = readdirSync(packagePath('configs')).filter((name) => name.endsWith('.json') && name !== 'schema.json');
  assert.equal(names.sort(), PRESETS.map((preset) => `${preset}.json`).sort());
  const validate = new Ajv({ allowUnionTypes: true }).compile(configSchema);
  for (const name of names) assert.ok(validate(shipped(name)), name);
});

test('without options, the config is the default preset', () =>
  assert.equal(loadConfig(), loadConfig({ preset: DEFAULT_PRESET })));

test('every key has a default, a description and a line in the docs', () => {
  const docs = readFileSync(packagePath('docs/configuration.md'), 'utf8');
  for (const [key, schema] of dottedKeys(settingsSchema)) {
    assert.ok('default' in schema && 'description' in schema, key);
    assert.ok(schema.properties || docs.includes(`\`${key}\``), `docs/configuration.md lacks ${key}`);
  }
});

test('each source overrides those before it, key by key', () => {
  const folder = workspace({
    'shared/base.json':
      '{ "extends": "baseline", "tuning": { "above": 1 }, "exclude": ["a"], "contour": "saved.json" }',
    'c.json': `// A comment
      { "extends": "./shared/base.json", "tuning": { "onEmpty": "stop", }, "exclude": ["b"], "budget": { "seconds": 1 } }`,
  });
  const config = loadConfig({
    config: join(folder, 'c.json'),
    set: ['sensitivity=5.4-stack', 'budget.seconds=2'],
    timeout: 3,
  });
  assert.equal(config, {
    ...loadConfig({ preset: 'baseline' }),
    tuning: { ...loadConfig({ preset: 'baseline' }).tuning, above: 1, onEmpty: 'stop' },
    exclude: ['b'],
    contour: join(folder, 'shared/saved.json'),
    sensitivity: '5.4-stack',
    budget: { seconds: 3, megabytes: loadConfig().budget.megabytes, effort: null },
  });
});

test('a resolved config loads as itself', () => {
  const config = loadConfig({ preset: 'field', set: ['exclude=a, b', 'host=none', 'recency=false'] });
  assert.equal([config.exclude, config.host, config.recency], [['a', 'b'], 'none', false]);
  assert.equal(loadConfig({ config }), config);
});

test('a wrong key is named with its place and the nearest right one', () => {
  assert.is(
    fileError('{\n  "tuning": { "abov": 1 } }'),
    'c.json:2:15: unknown key "tuning.abov"; did you mean "tuning.above"?',
  );
  assert.is(fileError('{ "seconds": 1 }'), 'c.json:1:3: unknown key "seconds"; did you mean "budget.seconds"?');
  assert.is(
    fileError('{ "budget": { "x": 1 } }'),
    'c.json:1:15: unknown key "budget.x"; the keys are seconds, megabytes, effort',
  );
  assert.is(
    fileError('{ "tuning.above": 1 }'),
    'c.json:1:3: unknown key "tuning.above"; in JSON, nest it: { "tuning": { "above": ... } }',
  );
  assert.match(fileError('{ "__proto__": {}, }'), /^c.json:1:3: unknown key "__proto__"/);
  assert.is(optionError({ set: ['spares=false'] }), '--set spares=false: unknown key "spares"; did you mean "sparse"?');
});

test('every wrong value is named with what would be right', () => {
  assert.equal(fileError('{ "preAnalysis": "feild",\n"tuning": { "above": -1 },\n"exclude": [1] }').split('\n'), [
    'c.json:1:3: preAnalysis must be "none", "field", "propagation" or "trace", not "feild"; did you mean "field"?',
    'c.json:2:13: tuning.above must be at least 0, not -1',
    'c.json:3:13: exclude.0 must be a string, not 1',
  ]);
  assert.is(fileError('[]'), 'c.json:1:1: a config must be an object, not []');
  assert.is(fileError('{ "formatVersion": 2 }'), 'c.json:1:3: formatVersion must be 1, not 2');
  assert.is(optionError({ set: ['sparse=no'] }), '--set sparse=no: sparse must be true or false, not "no"');
  assert.is(optionError({ set: ['sparse'] }), '--set sparse: expected KEY=VALUE, such as tuning.above=0');
  assert.is(
    optionError({ preset: 'tuned-feild' }),
    '--preset: unknown preset "tuned-feild"; did you mean "tuned-field"?',
  );
  assert.is(optionError({ host: 'nod' }), '--host: unknown host "nod"; did you mean "node"?');
  assert.is(optionError({ timeout: NaN }), '--timeout: expected a number of seconds above 0');
});

test('a file that is not JSON is named with the place', () => {
  assert.is(fileError('{ "sparse": true\n  "recency": true }'), 'c.json:2:3: not valid JSON: comma expected');
  assert.is(fileError(''), 'c.json:1:1: not valid JSON: value expected');
});

test('a bad base is named', () => {
  assert.is(fileError('{ "extends": "basline" }'), 'c.json:1:3: unknown preset "basline"; did you mean "baseline"?');
  assert.is(fileError('{ "extends": "./d.json" }'), 'c.json:1:3: it extends d.json, which does not exist');
  assert.is(
    fileError('{ "extends": "d" }', { 'd.json': '{ "extends": "c.json" }' }),
    'configs extend each other: c.json -> d.json -> c.json',
  );
  assert.is(
    fileError('{ "extends": "field" }', {}, { preset: 'baseline' }),
    'c.json:1:3: it extends "field", but the preset "baseline" was given too; drop one',
  );
});

test('a config has to run something', () =>
  assert.is(
    optionError({ preset: 'baseline', set: ['baseline=false'] }),
    'nothing would run: baseline is false and preAnalysis is "none"',
  ));

test.run();
