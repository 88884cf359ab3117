import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { trace } from '../../frontend/tracing/record.ts';
import { workspace } from '../support/workspace.ts';
import { edgesOf, excerpt, filesOf, record, runPlain, shared } from './support.ts';

const folder = workspace({
  'main.js': `\ufeff
    const table = require('./lib/' + process.argv[2]);
    function sum() { return arguments.length ? [...arguments].length : new Map(); }
    sum(); sum(1, 2);
    for (const name of ['__proto__', 'hello', 0]) table[name];
    if (process.argv[3]) { sum(3); }
    console.log(table.hello(), new Function('f', 'return f(4)')(sum), require('./sync.mjs').value, process.argv.slice(2));
    require('node:child_process').execFileSync(process.execPath, ['child.js'], { stdio: 'inherit' });
    new (require('node:worker_threads').Worker)('./worker.js');
    new Function('name', 'return import(name)')('./later.mjs').then((later) => later.run());
    process.exitCode = 7;`,
  'lib/english.js': `exports.hello = function hello() { return 'hello'; };`,
  'sync.mjs': `import { deep } from './deep.mjs'; export const value = deep();`,
  'deep.mjs': `export function deep() { return 'deep'; }`,
  'child.js': `function inChild() {} inChild();`,
  'worker.js': `function inWorker() {} inWorker();`,
  'later.mjs': `export function run() { console.log('later'); }`,
  'crash.js': `function before() {} before(); process.argv[2] ? process.kill(process.pid, 'SIGKILL') : null.x;`,
  'package.json': '{ "scripts": { "test": "node child.js" } }',
});
const cache = workspace({});
const mixed = shared(() => record(folder, 'main.js', { args: ['english'], cache }));

test('the program prints and exits as it does untraced', async () => {
  const [{ output, exitCode, warnings }, plain] = [await mixed(), runPlain(folder, 'main.js', 'english')];
  assert.match(output, /hello 1 deep \[ 'english' \]\nlater/);
  assert.equal([output, exitCode, warnings], [plain.stdout, plain.status, []]);
});

test('calls are recorded in modules of both kinds, generated code, child processes and workers', async () => {
  const edges = edgesOf(await mixed());
  for (const name of ['hello', 'deep', 'inChild', 'inWorker', 'run']) {
    assert.ok(
      edges.some((edge) => edge.endsWith(`${name}() -> function ${name}()`)),
      name,
    );
  }
  assert.ok(edges.includes('f(4) -> function sum()'));
});

test('so are argument counts, allocations, names, loads and the branches that did not run', async () => {
  const run = await mixed();
  const main = run.trace.scripts[filesOf(run).indexOf('main.js')];
  const text = readFileSync(join(folder, 'main.js'), 'utf8').slice(1);
  assert.equal(
    main.functions.flatMap((fn) => fn.argumentCounts ?? []),
    [0, 1, 2],
  );
  assert.ok(main.allocations.some(({ type }) => type === 'Map'));
  assert.equal(
    main.keys.map(({ names }) => names),
    [['__proto__', 'hello']],
  );
  assert.equal(
    main.loads.map(({ specifiers }) => specifiers),
    [['./lib/english']],
  );
  assert.equal(
    main.skipped.map(({ start, end }) => text.slice(start, end)),
    ['{ sum(3); }'],
  );
});

test('with a warm cache nothing is instrumented, and the trace is the same', async () => {
  const first = await mixed();
  const second = await record(folder, 'main.js', { args: ['english'], cache });
  assert.ok(first.timings.instrumenting > 0 && readdirSync(cache).length > 0);
  assert.equal([second.timings.instrumenting, second.trace], [0, first.trace]);
});

test('an uncaught error, and even SIGKILL, keep the trace so far', async () => {
  for (const [args, exitCode] of [
    [[], 1],
    [['kill'], 137],
  ] as const) {
    const run = await record(folder, 'crash.js', { args, cache });
    assert.equal([run.exitCode, edgesOf(run)], [exitCode, ['before() -> function before()']]);
  }
});

test('a program that does not end is ended by the timeout', async () => {
  const run = await record(workspace({ 'main.js': 'for (;;);' }), 'main.js', { timeout: 0.2 });
  assert.is(run.exitCode, 143);
  assert.is(run.warnings[0], 'the program was ended after 0.2 seconds');
});

test('of `npm test`, the tests are recorded and npm is not', async () => {
  const env = { ...process.env, npm_config_update_notifier: 'false' };
  const run = await record(folder, 'npm', { args: ['test'], cache, env });
  assert.equal([run.exitCode, run.trace.entry, filesOf(run)], [0, null, ['child.js']]);
});

for (const type of ['commonjs', 'module']) {
  test(`TypeScript in a package of type ${type} is recorded at the positions of its sources`, async () => {
    const project = workspace({
      'package.json': JSON.stringify({ type }),
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] }, "experimentalDecorators": true } }',
      'main.ts': `
        import { Base, type Shape } from '@/base';
        enum Size { Small = 1 << 1 }
        const tag = (_: string) => (_target: unknown): void => {};
        @tag('square') class Square extends Base implements Shape {
          constructor(private side: number) { super(); }
          area<T>(): number { return (this.scale as () => number)!() * this.side; }
        }
        console.log(new Square(Size.Small).area<string>());`,
      'lib/base.ts': `export interface Shape { area(): number } export abstract class Base { scale() { return 3; } }`,
    });
    const run = await record(project, 'main.ts');
    assert.is(run.output, '6\n');
    assert.equal(edgesOf(run), [
      "tag('square') -> (_: string) => (_target: unknown): void =>",
      '(this.scale as () => number)!() -> scale()',
      'new Square(Size.Small).area<string>() -> area<T>(): number',
      'new Square(Size.Small) -> constructor(private side: number)',
    ]);
    assert.equal(
      run.trace.scripts[1].unrecorded.map((gap) => excerpt(run, run.trace.scripts[1], gap)),
      ['enum Size'],
    );
  });
}

test('what cannot be run is refused, with the cause', async () => {
  const refusalOf = (entry: string, options = {}) =>
    trace(entry, { cwd: folder, ...options }).catch((error) => `${error.name}: ${error.message}`);
  assert.match(String(await refusalOf('missing.js')), /^InputError: .*missing\.js: no such file or folder$/);
  assert.match(String(await refusalOf('npm test')), /^InputError: npm test: no such file or command; put a command/);
  assert.is(await refusalOf('main.js', { actions: [] }), 'InputError: a Node program takes no --actions');
  assert.is(
    await refusalOf('main.js', { timeout: NaN }),
    'InputError: --timeout: expected a number of seconds above 0',
  );
});

test.run();
