import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readPolicies } from '../../clients/policies/policy-file.ts';
import { policyWatcher } from '../../clients/policies/policy-watcher.ts';
import { packedResultOf } from '../../clients/result.ts';
import { analyze } from '../../index.ts';
import { loadConfig } from '../../tuner/config/index.ts';
import { runAnalysis } from '../../tuner/run.ts';
import { inputErrorOf } from '../support/errors.ts';
import { workspace } from '../support/workspace.ts';

const SOUND_PRESETS = ['baseline', 'propagation', 'tuned-propagation'];
const NO_ALERT = { kind: 'never-call', function: 'alert' };
const STATIC_TIMERS = { kind: 'never-generated', function: 'setInterval', argument: 0 };

/** The verdict, and the lines of the violations. */
function judge(preset, policy, source, host = 'browser') {
  const entry = join(workspace({ 'main.js': source }), 'main.js');
  const watcher = policyWatcher(readPolicies({ policies: [policy] }));
  const run = runAnalysis([entry], loadConfig({ preset, host }), undefined, undefined, { watcher });
  const [{ verdict, violations }] = packedResultOf(run, true).policies;
  return [verdict, ...violations.map(({ line }) => line)].join(' ');
}

function expectVerdicts(policy, cases, host) {
  for (const preset of SOUND_PRESETS) {
    for (const [source, expected] of cases)
      assert.is(judge(preset, policy, source, host), expected, `${preset}: ${source}`);
  }
}

test('a function is followed through any alias', () =>
  expectVerdicts(NO_ALERT, [
    ['const o = { say: window["al" + "ert"] };\no.say();', 'violated 2'],
    ['const say = alert.bind(window);\nsay.call(null);', 'violated 2'],
    ['[1].forEach(alert);\nsetTimeout(alert);', 'violated 1 2'],
    ['\neval("alert(1)");', 'violated 2'],
    ['const say = alert; function unused() { say(); } ({ alert() {} }).alert();', 'holds'],
  ]));

test('generated code is a string, or a function made from one', () =>
  expectVerdicts(STATIC_TIMERS, [
    ['const tick = new Function("1");\nsetInterval(tick, 5);', 'violated 2'],
    ['setInterval(Function(location.hash));', 'violated 1'],
    ['const every = setInterval;\nevery.apply(window, ["1", 5]);', 'violated 2'],
    ['eval("(function () {})"); setInterval(() => {}, "5");', 'holds'],
  ]));

test("a policy may be about a core module's function, or the program's own", () => {
  const exec = { kind: 'never-call', function: 'node:child_process.execSync' };
  expectVerdicts(exec, [['const { execSync: run } = require("child_process");\nrun("ls");', 'violated 2']], 'node');
  const source = 'class Db { drop() {} read() {} }\nnew Db().read();';
  expectVerdicts({ kind: 'never-call', function: 'main.js#Db#drop' }, [[source, 'holds']]);
  expectVerdicts({ kind: 'never-call', function: 'Db#read' }, [[source, 'violated 2']]);
});

test('nothing holds without a sound result, or of a function that does not exist', () => {
  expectVerdicts(NO_ALERT, [['eval(location.hash);', 'unknown']]);
  expectVerdicts({ kind: 'never-call', function: 'alret' }, [['', 'unknown']]);
  assert.is(judge('field', NO_ALERT, ''), 'unknown');
  for (const preset of ['field', 'tuned-field']) {
    assert.is(judge(preset, NO_ALERT, 'const o = { say: alert };\no.say();'), 'violated 2');
    assert.is(
      judge(preset, STATIC_TIMERS, 'setInterval(() => {});\nsetInterval("1");\nsetInterval(Function(name));'),
      'violated 2 3',
    );
  }
});

test('auto answers too', async () => {
  const entry = join(workspace({ 'index.html': '<a onclick="alert(1)">' }), 'index.html');
  const { policies } = await analyze(entry, { policy: { policies: [NO_ALERT, STATIC_TIMERS] } });
  assert.equal(
    policies.map(({ name, verdict }) => `${name}: ${verdict}`),
    ['never-call alert: violated', 'never-generated setInterval[0]: holds'],
  );
});

test('a fault in a policy file is named with its place', () => {
  const faultOf = (text) => {
    const folder = workspace({ 'p.json': text });
    return inputErrorOf(() => readPolicies(join(folder, 'p.json')), folder);
  };
  const withPolicy = (members) => faultOf(`{ "policies": [\n{ ${members} }] }`);
  assert.is(faultOf('[]'), 'p.json:1:1: expected an object with the key "policies"');
  assert.match(faultOf('{ "policies": [] }'), 'not empty');
  assert.match(faultOf('{ "formatVersion": 2, "policies": [] }'), 'formatVersion must be 1');
  assert.is(withPolicy('"kind": "never"'), 'p.json:2:3: kind must be "never-call" or "never-generated"');
  assert.match(withPolicy('"kind": "never-call", "funtion": "f"'), /2:25: unknown key "funtion".*function/);
  assert.match(withPolicy('"kind": "never-generated", "function": "f", "argument": -1'), 'argument must be a position');
});

test.run();
