// Platforms that call a module's exports, Electron, and test runners.
import { SCRIPT } from './layout.ts';
import type { Signs, Tool } from './tool.ts';

const SERVER = ['node'] as const;
const HTTP_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** The export that a function has unless its config names another. */
export const USUAL_HANDLER = 'handler';

const serverless: Tool = {
  name: 'Serverless',
  configs: ['serverless.{yml,yaml,json,ts,js}'],
  commands: ['serverless', 'sls'],
  rules: [{ role: 'a handler', hosts: SERVER, at: ['functions.*.handler'], namesHandler: true }],
};

const sam: Tool = {
  name: 'AWS SAM',
  configs: ['{template,sam}.{yaml,yml,json}'],
  commands: ['sam'],
  isOptional: true,
  builds: 'Resources.*',
  settings: { code: { at: ['Properties.CodeUri', 'Properties.Code', '/Globals.Function.CodeUri'], otherwise: ['.'] } },
  rules: [{ role: 'a handler', hosts: SERVER, at: ['Properties.Handler'], within: '<code>', namesHandler: true }],
  hostIf: [{ at: 'Properties.Runtime', matches: /^(?!nodejs)/, host: null }],
};

const netlify: Tool = {
  name: 'Netlify',
  configs: ['netlify.toml', 'netlify/{functions,edge-functions}/**'],
  commands: ['netlify', 'ntl'],
  isOptional: true,
  settings: { functions: { at: ['functions.directory', 'build.functions'], otherwise: ['netlify/functions'] } },
  rules: [
    {
      role: 'a function',
      hosts: SERVER,
      files: [`{<functions>,netlify/edge-functions}/{*,*/*}.${SCRIPT}`],
      calls: [USUAL_HANDLER, 'default'],
    },
  ],
  globals: ['Netlify'],
};

const vercel: Tool = {
  name: 'Vercel',
  configs: ['{vercel,now}.json'],
  packages: ['@vercel/node', 'vercel'],
  commands: ['vercel'],
  isOptional: true,
  rules: [
    {
      role: 'a function',
      hosts: SERVER,
      files: [`api/**/*.${SCRIPT}`, '!**/_*', '!**/_*/**'],
      calls: ['default', ...HTTP_METHODS],
    },
    { role: 'middleware', hosts: SERVER, files: ['middleware.{js,ts}'], calls: ['default'] },
  ],
};

const cloudflare: Tool = {
  name: 'Cloudflare Workers',
  configs: ['wrangler.{jsonc,json,toml}'],
  commands: ['wrangler'],
  isOptional: true,
  bundles: true,
  rules: [
    { role: 'the worker', hosts: SERVER, at: ['main'], calls: 'all' },
    { role: 'a function', hosts: SERVER, files: [`functions/**/*.${SCRIPT}`], calls: 'all' },
  ],
  globals: ['addEventListener', 'self', 'caches', 'HTMLRewriter', 'WebSocketPair'],
  gap: 'where its runtime differs from Node',
};

const google: Tool = {
  name: 'Cloud Functions',
  packages: ['firebase-functions', '@google-cloud/functions-framework'],
  commands: ['functions-framework'],
  isOptional: true,
  rules: [{ role: 'the main file', hosts: SERVER, isMain: true, calls: 'all' }],
  provided: ['firebase-functions', '@google-cloud/functions-framework'],
};

const azure: Tool = {
  name: 'Azure Functions',
  configs: ['host.json'],
  commands: ['func'],
  isOptional: true,
  rules: [{ role: 'a function', hosts: SERVER, files: ['{src/functions/*,*/index}.{js,mjs,ts}'], calls: 'all' }],
  provided: ['@azure/functions'],
};

const fastifyCli: Tool = {
  name: 'Fastify CLI',
  commands: ['fastify'],
  rules: [{ role: 'the plug-in', hosts: SERVER, operands: true, calls: ['default'] }],
};

export const PLATFORMS: readonly Tool[] = [serverless, sam, netlify, vercel, cloudflare, google, azure, fastifyCli];

export const ELECTRON = {
  signs: {
    name: 'Electron',
    packages: ['electron', 'electron-prebuilt', 'electron-nightly'],
    commands: ['electron', 'electron-forge', 'electron-vite', 'electronmon'],
  } satisfies Signs,
  /** The package of that name only holds the path of the program. */
  provided: ['electron', '@electron/remote'],
  /** Where the sources are if `main` names a bundle. */
  mains: [`{src,electron,src/main,electron/main}/{main,index,background}.${SCRIPT}`],
  preloads: [`**/*preload*.${SCRIPT}`, `**/preload/index.${SCRIPT}`, '!**/*.config.*'],
  pages: ['**/*.html'],
  /** What a bundler adds to a page that names no script. */
  renderers: [`src/{renderer,renderer/index}.${SCRIPT}`],
  notSearched: ['{test,tests,docs,coverage,release,dist-*}/**'],
  isImported: /["']electron(\/main)?["']/,
  /** A page has Node's globals if the main process asks for them, or is older than preload scripts. */
  asksForNode: /nodeIntegration["']?\s*:(?!\s*false)/,
  isolates: /preload|contextIsolation/,
  /** How a preload script gives the page a global. */
  exposed: /exposeInMainWorld\(\s*['"`]([\w$]+)/g,
  /** The constants that Electron Forge defines for the main process. */
  defined: /\b[A-Z_]+_(?:WEBPACK_ENTRY|VITE_DEV_SERVER_URL|VITE_NAME)\b/g,
  nodeGlobals: ['process', 'Buffer', 'global', '__dirname', '__filename', 'module', 'setImmediate'],
} as const;

/** Only the first of its `configs` is a sign of it. */
export interface TestRunner extends Signs {
  /** Where its config, or the key of package.json with its command's name, lists the tests and what runs before them. */
  readonly testsAt: readonly string[];
  readonly setupAt: readonly string[];
  /** The tests if nothing lists them. */
  readonly tests: readonly string[];
  readonly setup?: readonly string[];
  readonly globals: readonly string[];
  readonly provided: readonly string[];
  /** Where the config names an environment that imitates a browser. */
  readonly environmentAt?: string;
}

const NAMED_TESTS = `**/*.{test,spec}.${SCRIPT}`;
const SUITE = ['describe', 'it', 'beforeEach', 'afterEach'];
const JEST_LIKE = [...SUITE, 'test', 'expect', 'beforeAll', 'afterAll'];
const FOCUSED = ['fit', 'xit', 'fdescribe', 'xdescribe'];

export const IMITATED_BROWSER = /jsdom|happy-dom|^react-scripts$/;

export const TEST_RUNNERS: readonly TestRunner[] = [
  {
    name: 'Vitest',
    configs: ['vitest.config.{ts,js,mts,mjs}', 'vite.config.{ts,js,mts,mjs}'],
    packages: ['vitest'],
    commands: ['vitest'],
    testsAt: ['test.include'],
    setupAt: ['test.setupFiles'],
    environmentAt: 'test.environment',
    tests: [NAMED_TESTS],
    globals: [...JEST_LIKE, 'vi', 'vitest', 'suite', 'assert', 'expectTypeOf', 'onTestFinished'],
    provided: ['vitest'],
  },
  {
    name: 'Jest',
    configs: ['jest.config.{js,ts,mjs,cjs,json}'],
    packages: ['jest', 'react-scripts'],
    commands: ['jest'],
    testsAt: ['testMatch'],
    setupAt: ['setupFiles', 'setupFilesAfterEnv'],
    environmentAt: 'testEnvironment',
    setup: ['src/setupTests'],
    tests: [NAMED_TESTS, `**/__tests__/**/*.${SCRIPT}`, `**/{test,spec}.${SCRIPT}`],
    globals: [...JEST_LIKE, ...FOCUSED, 'xtest', 'jest'],
    provided: ['@jest/globals'],
  },
  {
    name: 'Mocha',
    configs: ['.mocharc.{js,cjs,yaml,yml,jsonc,json}'],
    packages: ['mocha'],
    commands: ['mocha', '_mocha', 'ts-mocha'],
    testsAt: ['spec'],
    setupAt: ['require', 'file'],
    tests: [`test/**/*.${SCRIPT}`],
    globals: [
      ...SUITE,
      'before',
      'after',
      'context',
      'specify',
      'xit',
      'xdescribe',
      'suite',
      'test',
      'setup',
      'teardown',
      'suiteSetup',
      'suiteTeardown',
    ],
    provided: ['mocha'],
  },
  {
    name: 'Jasmine',
    packages: ['jasmine'],
    commands: ['jasmine'],
    testsAt: [],
    setupAt: [],
    tests: [`spec/**/*[sS]pec.${SCRIPT}`],
    globals: [...JEST_LIKE, ...FOCUSED, 'jasmine', 'spyOn', 'expectAsync', 'fail', 'pending'],
    provided: [],
  },
  {
    name: 'AVA',
    packages: ['ava'],
    commands: ['ava'],
    testsAt: ['files'],
    setupAt: ['require'],
    tests: [NAMED_TESTS, `{test,tests}/**/*.${SCRIPT}`, `test{,-*}.${SCRIPT}`],
    globals: [],
    provided: ['ava'],
  },
];

/** Node's own, and any whose tests are programs that import it. */
export const PLAIN_TESTS: TestRunner = {
  name: 'node --test',
  commands: ['node', 'tsx', 'tape', 'tap', 'uvu'],
  testsAt: [],
  setupAt: [],
  tests: [NAMED_TESTS, `**/{*-test,*_test,test-*,test}.${SCRIPT}`, `**/test/**/*.${SCRIPT}`],
  globals: [],
  provided: [],
};

/** What lies among the files of a framework or platform, and is not run by it. */
export const TEST_FILES: readonly string[] = ['**/*.{test,spec,stories}.*', '**/__{tests,mocks}__/**'];
