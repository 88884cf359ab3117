import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { analyzeSource, expectCalls } from '../../support/marks.ts';

const PAGE = { 'index.html': '<script data-main="js/main" src="https://cdn.example/require.min.js"></script>' };

const APPLICATION = {
  'js/main.js': `require(['./config'], function () {
    require(['app/start', 'text!page.html'], function (start, page) {
      start(page.trim()); // @calls start
    });
  });`,
  'js/config.js': `var vendor = '../vendor/';
    requirejs.config({
      paths: { app: '../src', old: ['//cdn.example/old', vendor + 'old'], umd: vendor + 'umd' },
      map: { '*': { legacy: 'old' } },
      packages: ['kit'],
      shim: { old: { deps: ['kit'], exports: 'Old.api' } },
    });`,
  'js/kit/main.js': `define({ tool: function () {} }); // @fn tool`,
  'vendor/old.js': `var Old = { api: function () {} }; // @fn old`,
  'vendor/umd.js': `(function (root, factory) {
      if (typeof define === 'function' && define.amd) define(['kit'], factory);
      else root.umd = factory(root.kit);
    })(this, function (kit) {
      return kit.tool;
    });`,
  'src/start.js': `define(['./sugar', 'legacy', 'umd'], function (sugar, old, umd) {
    function unused() {} // @fn unused dead
    return function () { // @fn start
      sugar.run(); // @calls run
      old(); // @calls old
      umd(); // @calls tool
    };
  });`,
  'src/sugar.js': `define(function (require, exports) {
    exports.run = function () { // @fn run
      var start = require('./start');
      if (Math.random() > 0.5) start(); // @calls start
    };
  });`,
};

for (const preset of ['baseline', 'field'] as const) {
  test(`${preset} follows the modules of an AMD loader through its config`, () =>
    expectCalls(preset, PAGE, APPLICATION));
}

test('a page may configure the loader ahead of it, and name its modules', () =>
  expectCalls(
    'baseline',
    {
      'index.html': `<script>var require = { baseUrl: 'lib', config: { b: { on: true } } };</script>
        <script src="require.js"></script>
        <script>
          require(['a'], function (a) {
            a(); // @calls b
          });
        </script>
        <script>define('a', ['b'], function (b) { return b; });</script>`,
    },
    {
      'lib/b.js': `define(['module'], function (module) {\n return module.config().on && function () {}; }); // @fn b`,
    },
  ));

test('a module that is missing or computed, or that a plug-in loads, is a cut', () => {
  const files = {
    'js/main.js': `require(['gone', location.hash, 'tpl!view'], function () {});`,
    'js/tpl.js': 'define({});',
  };
  const cuts = analyzeSource('baseline', PAGE, files).observations.cuts.list();
  for (const part of ["'gone': it was not found", 'whose name is computed', 'plug-in tpl'])
    assert.ok(
      cuts.some(({ dropped }) => dropped.includes(part)),
      part,
    );
});

test('a bundler takes AMD modules too', () =>
  expectCalls('baseline', `require('./a')(); // @calls b`, {
    'package.json': '{ "devDependencies": { "webpack": "^5.0.0" } }',
    'a.js': `define(['./b'], function (b) { return b.run; });`,
    'b.js': `define(function (require, exports) {\n exports.run = function () {}; }); // @fn b`,
  }));

test.run();
