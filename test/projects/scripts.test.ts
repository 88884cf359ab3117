import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { empty, launchesOf, warningsOf } from './support.ts';

const FILES = empty('src/api.js', 'src/env.js', 'src/jobs.js', 'tools/seed.js');

const started = (scripts, more = {}) => launchesOf({ ...FILES, 'package.json': { scripts }, ...more });

for (const line of [
  'node --max-old-space-size 512 --env-file=.env src/api',
  'cross-env MODE="a b" nodemon -w tools/seed.js -e js,json src/api.js 2>&1 | pino-pretty',
  'nodemon --exec "babel-node --presets env" src/api.js',
  'dotenv -e .env -- npx tsx@4 watch src/api.js tools/seed.js',
  'cd src && node ./api.js > log.txt',
  'rimraf dist && tsc && node dist/api.js',
  'tsc-watch --onSuccess "node build/esm/api.js"',
  'set PORT=80&& .\\node_modules\\.bin\\nodemon.cmd src\\api.js',
  'pm2 start --name tools/seed.js src/api.js',
]) {
  test(`the script ${line}`, () => assert.equal(started({ start: line }), ['node src/api.js']));
}

test('preloads run first, also those of NODE_OPTIONS', () => {
  const start = 'NODE_OPTIONS="--import ./src/jobs.js" node -r dotenv/config --require=./src/env src/api.js';
  assert.equal(started({ start }), ['node src/jobs.js src/env.js src/api.js']);
});

test('scripts are followed through each other, and a cycle ends', () => {
  const parts = { 'x:api': 'node src/api.js && npm start', 'x:jobs': 'node src/jobs.js', seed: 'node tools/seed.js' };
  for (const start of ['concurrently -n a,b "npm:x:*"', 'run-p x:*', 'npm.cmd run x:api & yarn x:jobs'])
    assert.equal(started({ start, ...parts }), ['node src/api.js', 'node src/jobs.js']);
});

test('settings files, shell files and the files of platforms name programs', () => {
  assert.equal(started({ dev: 'nodemon' }, { 'nodemon.json': { exec: 'ts-node src/api.js' } }), ['node src/api.js']);
  assert.equal(started({ start: 'sh run.sh' }, { 'run.sh': '# node tools/seed.js\nexec node \\\n src/api.js' }), [
    'node src/api.js',
  ]);
  const platforms = {
    Procfile: 'release: node tools/seed.js\nworker: node src/jobs.js',
    Dockerfile: 'CMD ["node", "src/api.js"]',
  };
  assert.equal(started({}, platforms), ['node src/jobs.js', 'node src/api.js']);
});

test('a source and its build are one program', () => {
  const scripts = {
    start: 'node dist/api.js',
    'start:debug': 'node tools/seed.js',
    'start:api': 'tsx src/api.js',
    worker: 'node src/jobs.js',
  };
  assert.equal(started(scripts, empty('dist/api.js')), ['node dist/api.js', 'node src/jobs.js']);
});

test('an unbuilt main and bin stand for their sources', () => {
  const manifest = { main: 'dist/index.cjs.js', bin: { x: 'lib/cli.js' } };
  assert.equal(launchesOf({ 'package.json': manifest, ...empty('src/index.ts', 'src/cli.ts') }), [
    'node src/index.ts src/cli.ts',
  ]);
});

const WORKSPACE = {
  'apps/api/package.json': { scripts: { start: 'node run.js' }, dependencies: { shared: '*' } },
  'apps/web/package.json': { scripts: { dev: 'vite' } },
  'apps/shared/package.json': { name: 'shared' },
  ...empty('apps/api/run.js', 'apps/web/index.html', 'apps/shared/index.js'),
};

test('a workspace has the programs of its members, each in its host', () => {
  const expected = ['node apps/api/run.js', 'browser apps/web/index.html'];
  const root = { workspaces: { packages: ['apps/*'] }, scripts: { start: 'turbo run start' } };
  assert.equal(launchesOf({ ...WORKSPACE, 'package.json': root }), expected);
  assert.equal(
    launchesOf({ ...WORKSPACE, 'package.json': {}, 'pnpm-workspace.yaml': 'packages: ["apps/**"]' }),
    expected,
  );
  assert.equal(launchesOf({ ...WORKSPACE, 'package.json': root }, 'apps/web'), expected.slice(1));
  assert.equal(launchesOf({ ...WORKSPACE, 'package.json': root }, '.', { host: 'browser' }), expected.slice(1));
  assert.equal(warningsOf({ ...WORKSPACE, 'package.json': root }), []);
});

test("Nx's projects name their files from the workspace's root", () => {
  const project = (projectType, main) => ({ projectType, targets: { build: { options: { main } } } });
  const files = {
    'package.json': {},
    'nx.json': {},
    'apps/api/project.json': project('application', 'apps/api/src/main.js'),
    'libs/util/project.json': project('library', 'libs/util/src/index.js'),
    ...empty('apps/api/src/main.js', 'libs/util/src/index.js'),
  };
  assert.equal(launchesOf(files), ['node apps/api/src/main.js']);
  assert.equal(launchesOf(files, 'apps/api'), ['node apps/api/src/main.js']);
});

test('a main file that a page loads is not run under Node', () => {
  const files = {
    'package.json': { main: 'index.js' },
    'index.html': '<script src="index.js"></script>',
    'index.js': '',
  };
  assert.equal(launchesOf(files), ['browser index.html']);
});

test('what is not installed comes first, and then what is not understood', () => {
  const manifest = { dependencies: { a: '1', b: '1' }, scripts: { start: 'launch-it --now' } };
  assert.equal(
    warningsOf({ 'package.json': manifest, ...empty('index.js', 'node_modules/a/index.js', 'astro.config.mjs') }),
    [
      'dependencies are not installed (b), so their code is unknown; install them, as with npm install, and run again',
      'what Astro runs, a tool chain that Contour does not know',
      'the command launch-it in the start script, which Contour does not know',
    ],
  );
  assert.throws(
    () => launchesOf({ 'package.json': {}, 'gatsby-config.js': '' }),
    /names no source file that exists \(not analyzed: what Gatsby runs/,
  );
});

test.run();
