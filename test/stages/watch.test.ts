import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { unpack } from '../../clients/result.ts';
import { loadStageConfig } from '../../clients/stages/settings.ts';
import { StageService } from '../../clients/stages/stage-service.ts';
import { watch } from '../../index.ts';
import { workspace } from '../support/workspace.ts';
import { calleesAt, expectSame, wholeProgram } from './support.ts';

const FILES = {
  'main.js': 'require("dep")(function one() {});',
  'node_modules/dep/index.js': 'module.exports = (f) =>\nf();',
};

/** Gives a function that changes files and runs again. Each result has to be that of the whole program. */
function rerunner(files, entry) {
  const folder = workspace(files);
  const service = new StageService('test');
  const wants = { progress: false, contour: true, profile: false, details: true };
  return (changes = {}) => {
    for (const [name, text] of Object.entries(changes)) writeFileSync(join(folder, name), text);
    const rerun = service.rerun([join(folder, entry)], loadStageConfig({}), wants);
    service.prepareRerun();
    expectSame(rerun, wholeProgram(folder, [entry]));
    const { kind, files: count, why } = rerun.stage;
    return [unpack(rerun.result), [kind, count, why?.replace(`${folder}/`, '')].filter(Boolean).join(': ')];
  };
}

test('packages are staged, and what an earlier version of the program did with them is forgotten', () => {
  const rerun = rerunner(FILES, 'main.js');
  assert.is(rerun()[1], 'none');
  const [result, use] = rerun({ 'main.js': 'require("dep")(function two() {});' });
  assert.equal([calleesAt(result, 'node_modules/dep/index.js', 2), use], [['two'], 'reused: 1']);
  assert.is(
    rerun({ 'node_modules/dep/index.js': 'module.exports = () => {};' })[1],
    'rebuilt: node_modules/dep/index.js has changed',
  );
  assert.is(rerun()[1], 'reused: 1');
  assert.is(rerun({ 'main.js': '' })[1], 'rebuilt: a staged file is no longer used');
  assert.is(rerun()[1], 'none');
});

test("a page's scripts are staged until they are edited", () => {
  const scripts = { 'vendor.js': 'function run(f) { f(); }', 'widgets.js': 'var w;', 'app.js': 'run(function () {});' };
  const page = Object.keys(scripts).map((name) => `<script src="${name}"></script>`);
  const rerun = rerunner({ ...scripts, 'index.html': page.join('') }, 'index.html');
  rerun();
  assert.is(rerun({ 'app.js': 'run(() => {});' })[1], 'reused: 2');
  assert.is(rerun({ 'widgets.js': 'run(run);' })[1], 'rebuilt: widgets.js has changed');
  assert.is(rerun({ 'widgets.js': '' })[1], 'reused: 1');
});

test('watch reports each change, and outlives a syntax error', async () => {
  const folder = workspace(FILES);
  const edits = ['require("dep")(function (', 'require("dep")(function two() {});'];
  const stop = new AbortController();
  const heard = [];
  const next = (news) => {
    heard.push(news);
    if (edits.length > 0) writeFileSync(join(folder, 'main.js'), edits.shift());
    else stop.abort();
  };
  await watch(join(folder, 'main.js'), {
    signal: stop.signal,
    onResult: (result, stage) => next(`${calleesAt(result, 'node_modules/dep/index.js', 2)} ${stage.kind}`),
    onInputError: (error) => next(/main\.js:1/.exec(error.message)?.[0]),
  });
  assert.equal(heard, ['one none', 'main.js:1', 'two reused']);
});

test.run();
