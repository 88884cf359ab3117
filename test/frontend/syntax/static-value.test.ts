import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  Unknown,
  readStaticConfig,
  staticAt,
  staticCalls,
  staticMembers,
} from '../../../frontend/syntax/static-value.ts';
import { staticStrings, toJson, type StaticObject } from '../../../frontend/syntax/static-value.ts';
import { inputErrorOf } from '../../support/errors.ts';
import { workspace, type Files } from '../../support/workspace.ts';

function read(files: Files, options?: object) {
  const folder = workspace(files);
  return { folder, config: readStaticConfig(join(folder, Object.keys(files)[0]), options) };
}

test('a config is followed through wrappers, paths, spreads and relative imports', () => {
  const { folder, config } = read({
    'tool.config.ts': `
      import { defineConfig, type Config } from 'tool';
      import path, { resolve } from 'node:path';
      import { fileURLToPath, URL } from 'node:url';
      import base, { name } from './base.js';
      import pkg from './package.json';
      const at = (part: string): string => resolve(__dirname, part);
      export default defineConfig(async () => ({
        ...base,
        paths: [at('a'), path.join(process.cwd(), \`\${name}.js\`), fileURLToPath(new URL('./c', import.meta.url))],
        define: Object.fromEntries(['x'].map((key) => ['env.' + key, JSON.stringify(pkg.version)])),
      }) satisfies Config);`,
    'base.ts': `export const name = 'b'; export default { old: require.resolve('./package') };`,
    'package.json': '{ "version": "1.0" }',
  });
  assert.equal(toJson(config), {
    old: join(folder, 'package.json'),
    paths: ['a', 'b.js', 'c'].map((name) => join(folder, name)),
    define: { 'env.x': '"1.0"' },
  });
});

test('a condition that is not known gives all alternatives, and one that is known chooses', () => {
  const files = {
    'config.js': `
      const { Define } = require('tool'), page = require('page-plugin');
      module.exports = (env) => {
        const config = { entry: env.wide ? './a' : './b', plugins: [env.wide && page()].filter(Boolean) };
        if (process.env.MODE === 'test') config.entry = './c';
        config.plugins.push(new Define({ A: process.env.A || 'none' }));
        return config;
      };`,
  };
  const { config } = read(files);
  assert.equal(staticStrings(config, 'entry'), ['./a', './b', './c']);
  const calls = staticCalls(config, 'plugins');
  assert.equal(
    calls.map(({ module, name }) => `${module} ${name}`),
    ['page-plugin default', 'tool Define'],
  );
  const [unknown, fallback] = staticAt(calls[1].args[0], 'A');
  assert.match((unknown as Unknown).place!, /config\.js:6$/);
  assert.is(fallback, 'none');
  assert.equal(staticStrings(read(files, { env: { MODE: 'test' } }).config, 'entry'), ['./c']);
});

test('a plug-in that wraps a config leaves it open, and configs merge deeply', () => {
  const { config } = read({
    'config.cjs': `const { merge } = require('tool-merge');
      module.exports = require('wrap')({ on: true })(merge({ alias: { a: '1' } }, { alias: { b: '2' } }));`,
  });
  assert.equal(
    [...staticMembers(config, 'alias')],
    [
      ['a', '1'],
      ['b', '2'],
    ],
  );
  assert.instance((config as StaticObject).rest, Unknown);
});

test('code that would not end, or would fill the memory, gives unknown parts', () => {
  const { config } = read({
    'config.js': `const twice = (s) => twice(s + s) + twice(s), ring = []; ring.push(ring); while (true) {}
      module.exports = { known: 'yes', ring, self: require('./config.js') }; module.exports.text = twice('x');`,
  });
  assert.equal(staticStrings(config, 'known'), ['yes']);
  assert.equal(staticStrings(config, 'ring'), []);
  assert.equal(staticStrings(config, 'text'), []);
  assert.instance(toJson(config), Unknown);
});

test('a config that does not parse is named with its place', () =>
  assert.match(
    inputErrorOf(() => read({ 'config.js': '\nexport default {,}' })),
    /config\.js:2:17: /,
  ));

test.run();
