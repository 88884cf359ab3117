import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseSource } from '../../../frontend/syntax/parse.ts';
import { forEachNode } from '../../../frontend/syntax/tree.ts';
import { analyzeSource, expectCalls } from '../../support/marks.ts';
import { workspace, type Files } from '../../support/workspace.ts';

const importing = (name: string) => ({ 'main.mjs': `import Component from './${name}'; Component;` });

const asking = (name: string, range: string) => ({
  'package.json': JSON.stringify({ dependencies: { [name]: range } }),
});

/** The text of each function and call that counts as the user's. */
function writtenIn(name: string, text: string, files: Files = {}): string[] {
  const found: [number, string][] = [];
  forEachNode(parseSource(text, { path: join(workspace(files), name), goal: 'module' }).ast, (node) => {
    assert.ok(node.start >= 0 && node.start <= node.end && node.end <= text.length, `${node.type} has no place`);
    const isListed = /Function|CallExpression/.test(node.type) && !node.synthetic;
    if (isListed && !/^<|^\s/.test(text.slice(node.start))) found.push([node.start, text.slice(node.start, node.end)]);
  });
  return found.sort(([a], [b]) => a - b).map(([, source]) => source);
}

const cutsOf = (source: Files, files: Files) =>
  analyzeSource('field', source, files)
    .observations.cuts.list()
    .map(({ dropped }) => dropped);

test('the functions and calls of a Vue component have their places in it', () =>
  assert.equal(
    writtenIn(
      'a.vue',
      `<template><b @click="(e) => go(e)" v-for="i in all()">{{ go(i) }}</b></template>\r
      <script setup lang="ts">\r\nconst { by = 1 } = defineProps<{ by: number }>(); function go(n: number) { return add(n, by); }</script>`,
    ),
    ['(e) => go(e)', 'go(e)', 'all()', 'go(i)', 'function go(n: number) { return add(n, by); }', 'add(n, by)'],
  ));

for (const range of ['^4.2.0', '^5.0.0']) {
  test(`the functions and calls of a component of Svelte ${range} have their places in it`, () =>
    assert.equal(
      writtenIn(
        'A.svelte',
        `<script lang="ts">\n  let n: number = 0;\n  function go(by: number) { n += twice(by); }\n</script>
        <b on:click={() => go(n)}>{show(n)}</b><style lang="scss">$gap: 1px;</style>`,
        asking('svelte', range),
      ),
      ['function go(by: number) { n += twice(by); }', 'twice(by)', '() => go(n)', 'go(n)', 'show(n)'],
    ));
}

/** A framework that calls nothing that it is given. */
const idle = (...names: string[]) => names.map((name) => `export function ${name}() {}`).join('\n');

const SETUP = `<script setup>
  import Child from './Child.vue';
  function save() {} // @fn save reached
  const format = (n) => n; // @fn format reached
  const vFocus = { mounted() {} }; // @fn focus reached
  function unused() {} // @fn unused dead
  </script>
  <template><Child @save.once="save" v-focus><template #cell="{ n }">{{ format(n) }}</template></Child></template>`;

const OPTIONS = `<template><b @click="bump">{{ double }}</b></template>
  <script>
  export default {
    data: () => ({ n: 1 }), // @fn data reached
    computed: { double() { return this.twice(this.n); } }, // @fn double reached
    watch: { n: 'byName' },
    methods: {
      bump() {}, // @fn bump reached
      twice(n) {}, // @fn twice reached
      byName() {}, // @fn byName reached
      forgotten() {}, // @fn forgotten dead
    },
  };
  </script>`;

test('what a Vue template names runs, though the framework is not installed', () =>
  expectCalls('baseline', importing('App.vue'), { 'App.vue': SETUP, 'Child.vue': OPTIONS }));

test('what a Vue template names runs, though an analysis loses it in the framework', () =>
  expectCalls('field', importing('App.vue'), {
    'App.vue': SETUP,
    'Child.vue': OPTIONS,
    'node_modules/vue/index.js': idle(
      'h',
      'openBlock',
      'createBlock',
      'createElementBlock',
      'withCtx',
      'withDirectives',
      'createTextVNode',
      'toDisplayString',
    ),
  }));

test('options are found inside a function that is not installed', () =>
  expectCalls('baseline', importing('App.vue'), {
    'App.vue': OPTIONS.replace(
      'export default {',
      `import { defineComponent } from 'vue'; export default defineComponent({`,
    ).replace('};\n  </script>', '});</script>'),
  }));

test('a component of Vue 2 may have filters', () =>
  expectCalls('baseline', importing('App.vue'), {
    ...asking('vue', '^2.6.0'),
    'App.vue': OPTIONS.replace('{{ double }}', '{{ double | plain }}'),
  }));

test('what a Svelte component names runs, also in a module with runes', () =>
  expectCalls(
    'baseline',
    { 'main.mjs': `import App from './App.svelte'; App({}, {});` },
    {
      'App.svelte': `<script>
      import { counter } from './counter.svelte.js';
      const { next } = counter();
      const hold = () => ({ // @fn hold reached
        destroy() {}, // @fn destroy reached
      });
      function unused() {} // @fn unused dead
      </script>
      <b onclick={next} use:hold></b>`,
      'counter.svelte.js': `export function counter() {
      let n = $state(0);
      return { next: () => n++ }; // @fn next reached
    }`,
    },
  ));

test('what plug-ins import on their own is found', () =>
  expectCalls('baseline', importing('src/App.vue'), {
    'package.json': '{ "devDependencies": { "unplugin-auto-import": "*", "unplugin-vue-components": "*" } }',
    'auto-imports.d.ts': `declare global {\n  const useDark: typeof import('./src/dark')['useDark']\n}`,
    'src/dark.js': 'export function useDark() {} // @fn useDark reached',
    'src/App.vue': '<script setup>useDark();</script><template><side-bar /></template>',
    'src/components/SideBar.vue': '<script setup>\n(() => {})(); // @fn bar reached\n</script>',
  }));

test('a language that is not understood is a cut that names it, and its imports are followed', () => {
  const files = {
    'page.vue': '<template lang="pug">b(@click="go")</template>',
    'tool.coffee': `lib = require './lib.cjs'\nlib.run -> 1`,
    'lib.cjs': 'exports.run = () => {}; // @fn run reached',
  };
  const source = { 'main.mjs': `import './page.vue'; import './tool.coffee';` };
  const cuts = cutsOf(source, files);
  assert.ok(cuts.includes('a template in the language pug'));
  assert.ok(cuts.includes('a file in the language CoffeeScript'));
  expectCalls('baseline', source, files);
});

test('a component that does not compile is a syntax error at its place', () =>
  assert.throws(
    () => parseSource('<template>\n<b v-else /></template>', { path: join(workspace({}), 'a.vue'), goal: 'module' }),
    (error: { offset: number; message: string }) => error.offset === 11 && /v-else/.test(error.message),
  ));

test('the types of Flow are stripped where a pragma or the project asks for it', () => {
  const typed = `const first = <T>(list: $ReadOnlyArray<T>): ?T => list[0]; // @fn first
    first(([]: Array<{| +a: 1 |}>)); // @calls first`;
  expectCalls('baseline', `// @flow\n${typed}`);
  expectCalls('baseline', typed, { '.flowconfig': '' });
  expectCalls('baseline', `/* @flow */\nfunction f() {} // @fn f\nf<number>(1); // @calls f`);
  assert.throws(() => analyzeSource('baseline', typed), /main\.js:1:/);
});

test('JSX in a script calls the factory that Babel or Vite is told of, or that of the library in use', () => {
  const classic = `function make() {} // @fn make reached\nexport default <b />;`;
  expectCalls('baseline', classic, { '.babelrc': '{ "presets": [["@babel/preset-react", { "pragma": "make" }]] }' });
  expectCalls('baseline', classic, { 'vite.config.js': `export default { esbuild: { jsxFactory: 'make' } };` });
  expectCalls('baseline', 'export default <b />;', {
    ...asking('preact', '^10.0.0'),
    'node_modules/preact/jsx-runtime.js': 'exports.jsx = () => {}; // @fn jsx reached',
  });
});

test.run();
