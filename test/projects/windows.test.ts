import { join, posix, win32 } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { expandGlobs, partsOfPattern } from '../../frontend/inputs/globs.ts';
import { batchCommandLine, placesOfCommand } from '../../frontend/tracing/recording/executables.ts';
import { write } from './support.ts';

test('a glob of a batch list, made absolute on Windows, is searched from its last plain folder', () => {
  const absolute = win32.resolve('C:\\work [old]\\lists', '../src/**/*.js');
  assert.equal(
    partsOfPattern(absolute, win32, (folder) => folder === 'C:/work [old]/src/'),
    ['C:/work [old]/src/', '**/*.js'],
  );
  assert.equal(
    partsOfPattern('\\\\server\\share\\*.js', win32, () => false),
    ['//server/share/', '*.js'],
  );
  assert.equal(
    partsOfPattern('lib/\\[id\\]*.js', posix, () => false),
    ['lib/', '\\[id\\]*.js'],
  );
});

test("signs in a folder's name are no pattern", () => {
  const folder = write({ '[old]/a.js': '' });
  assert.equal(expandGlobs([join(folder, '[old]', '*.js')]), [join(folder, '[old]', 'a.js')]);
});

test('on Windows npm is npm.cmd', () => {
  const env = { Path: 'C:\\Program Files\\nodejs;D:\\bin', PathExt: '.EXE;.CMD' };
  assert.equal(placesOfCommand('npm', 'C:\\app', env, win32), [
    'C:\\Program Files\\nodejs\\npm.exe',
    'C:\\Program Files\\nodejs\\npm.cmd',
    'D:\\bin\\npm.exe',
    'D:\\bin\\npm.cmd',
  ]);
  assert.equal(placesOfCommand('bin\\run.CMD', 'C:\\app', env, win32), ['C:\\app\\bin\\run.CMD']);
  assert.equal(placesOfCommand('npm', '/app', { PATH: '/bin' }, posix), ['/bin/npm']);
});

test("a batch file's line keeps each word whole", () =>
  assert.is(
    batchCommandLine(['C:\\Program Files\\npm.cmd', 'a & "b"', 'dir\\', '%x%']),
    '"C:\\Program Files\\npm.cmd" "a & ""b""" "dir\\\\" ""^%"x"^%""',
  ));

test.run();
