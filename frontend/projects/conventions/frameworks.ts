// Frameworks that find files by their place, and call what those export.
import { SCRIPT } from './layout.ts';
import type { FileRule, Signs, Tool } from './tool.ts';

const SERVER = ['node'] as const;
const PAGE = ['browser'] as const;
const BOTH = ['node', 'browser'] as const;

const called = (role: string, hosts: FileRule['hosts'], ...files: string[]): FileRule => ({
  role,
  hosts,
  files,
  calls: 'all',
});

const autoImported = (hosts: FileRule['hosts'], ...files: string[]): FileRule => ({
  role: 'an auto-imported module',
  hosts,
  files,
  isAutoImported: true,
});

const framework = { bundles: true, gap: 'other than loading its files and using their exports' } as const;

const NEXT_PARTS =
  'page,layout,template,loading,error,global-error,not-found,global-not-found,default,forbidden,unauthorized';
const NEXT_METADATA = 'sitemap,robots,manifest,icon,apple-icon,opengraph-image,twitter-image';

const next: Tool = {
  ...framework,
  name: 'Next.js',
  configs: ['next.config.{js,mjs,cjs,ts,mts}'],
  packages: ['next'],
  commands: ['next'],
  isOptional: true,
  settings: {
    app: { otherwise: ['app', 'src/app'] },
    pages: { otherwise: ['pages', 'src/pages'] },
    ending: { at: ['pageExtensions'], otherwise: ['{js,jsx,ts,tsx}'] },
  },
  rules: [
    called('a route handler', SERVER, '<app>/**/route.<ending>', '!<app>/**/_*/**'),
    called('a page or layout', SERVER, `<app>/**/{${NEXT_PARTS}}.<ending>`, '!<app>/**/_*/**'),
    called('a metadata route', SERVER, `<app>/**/{${NEXT_METADATA}}{,[0-9]}.<ending>`, '!<app>/**/_*/**'),
    called('an API route', SERVER, '<pages>/api/**/*.<ending>'),
    called('the document', SERVER, '<pages>/_document.<ending>'),
    called('a page', BOTH, '<pages>/**/*.<ending>', '!<pages>/api/**', '!<pages>/_document.*'),
    called('middleware', SERVER, '{,src/}{middleware,proxy}.<ending>'),
    called('a hook', SERVER, '{,src/}{instrumentation,mdx-components}.<ending>'),
    called('a hook', PAGE, `{,src/}instrumentation-client.${SCRIPT}`),
  ],
  directives: { 'use client': 'browser', 'use server': 'node' },
  // Its compiler and its own copy of React stand behind these names.
  provided: ['next', 'react', 'react-dom', 'server-only', 'client-only', 'styled-jsx'],
  unread: ['<app>/**/page.{md,mdx}', '<pages>/**/*.{md,mdx}'],
};

const VUE_NAMES =
  'ref|reactive|computed|readonly|watch|watchEffect|watchPostEffect|watchSyncEffect|shallowRef|shallowReactive|shallowReadonly|customRef|triggerRef|toRef|toRefs|toRaw|toValue|unref|isRef|isReactive|isReadonly|isProxy|markRaw|nextTick|provide|inject|h|resolveComponent|effectScope|getCurrentInstance|getCurrentScope|storeToRefs';
const NUXT_NAMES =
  'navigateTo|abortNavigation|addRouteMiddleware|callOnce|reloadNuxtApp|updateAppConfig|eventHandler|cachedEventHandler|cachedFunction|lazyEventHandler|proxyRequest|assertMethod|isMethod|send';
const NUXT_VERBS =
  'use|define|on|get|set|read|send|create|clear|show|refresh|preload|prefetch|append|delete|parse|handle';

/** Modules add names of their own, so the documented ones are known by their form. */
const NUXT_GLOBALS = new RegExp(
  String.raw`(?<![\w$.])(\$fetch|${VUE_NAMES}|${NUXT_NAMES}|(?:${NUXT_VERBS})[A-Z]\w*)(?=\s*[(<.])`,
  'g',
);

const nitroRules = (folder: string): FileRule[] => [
  autoImported(SERVER, `${folder}/utils/**/*.${SCRIPT}`),
  called('a server route', SERVER, `${folder}/{api,routes}/**/*.${SCRIPT}`),
  called('server middleware or a plug-in', SERVER, `${folder}/{middleware,plugins,tasks}/**/*.${SCRIPT}`),
];

const nuxt: Tool = {
  ...framework,
  name: 'Nuxt',
  configs: ['nuxt.config.{ts,js,mjs}'],
  commands: ['nuxt', 'nuxi'],
  replaces: ['Vite', 'webpack', 'Nitro'],
  settings: {
    src: { at: ['srcDir'], otherwise: ['app', '.'] },
    server: { at: ['serverDir'], otherwise: ['server', '<src>/server'] },
  },
  rules: [
    autoImported(BOTH, `shared/utils/*.${SCRIPT}`),
    autoImported(PAGE, `<src>/{composables,utils,stores}/*.${SCRIPT}`),
    ...nitroRules('<server>'),
    called('a plug-in', SERVER, `<src>/plugins/*.server.${SCRIPT}`),
    called('a plug-in', PAGE, `<src>/plugins/{*,*/index}.${SCRIPT}`, '!**/*.server.*'),
    called('the application', PAGE, '<src>/{app,App,error}.vue', `<src>/{app.config,{,app/}router.options}.${SCRIPT}`),
    called('a page or layout', PAGE, '<src>/{pages,layouts}/**/*.{vue,js,jsx,ts,tsx}'),
    called('a component', PAGE, '<src>/components/**/*.{vue,jsx,tsx}'),
    called('route middleware or a store', PAGE, `<src>/middleware/*.${SCRIPT}`, `<src>/store/**/*.${SCRIPT}`),
  ],
  provided: ['nuxt', 'vue', 'vue-router', 'h3', 'nitropack', 'pinia', '#app', '#imports', '#components'],
  globalsLike: NUXT_GLOBALS,
  templates: ['**/*.vue'],
  gap: `${framework.gap}, such as rendering its pages on the server`,
};

const nitro: Tool = {
  ...framework,
  name: 'Nitro',
  configs: ['nitro.config.{ts,js,mjs}'],
  settings: { src: { at: ['srcDir'], otherwise: ['server', '.'] } },
  rules: nitroRules('<src>'),
  provided: ['h3', 'nitropack', 'nitro', '#imports'],
  globalsLike: NUXT_GLOBALS,
};

const svelteKit: Tool = {
  ...framework,
  name: 'SvelteKit',
  packages: ['@sveltejs/kit'],
  configs: ['svelte.config.{js,mjs,ts}'],
  isOptional: true,
  replaces: ['Vite'],
  settings: {
    routes: { at: ['kit.files.routes'], otherwise: ['src/routes'] },
    params: { at: ['kit.files.params'], otherwise: ['src/params'] },
  },
  rules: [
    called('a server route', SERVER, '<routes>/**/+{server,page.server,layout.server}.{js,ts}'),
    called('a loader', BOTH, '<routes>/**/+{page,layout}.{js,ts}'),
    called('a page or layout', PAGE, '<routes>/**/+{page,layout,error}{,@*}.svelte'),
    called('a hook', SERVER, 'src/{hooks.server,hooks.server/index,instrumentation.server}.{js,ts}'),
    called('a hook', PAGE, 'src/{hooks.client,service-worker,service-worker/index}.{js,ts}'),
    called('a hook or matcher', BOTH, 'src/hooks.{js,ts}', '<params>/*.{js,ts}'),
    called('a remote function', SERVER, 'src/**/*.remote.{js,ts}'),
  ],
  provided: ['@sveltejs/kit', 'svelte', '$app', '$env', '$service-worker'],
  unread: ['<routes>/**/+page.{md,svx}'],
  gap: `${framework.gap}, such as rendering its pages on the server`,
};

const remix: Tool = {
  ...framework,
  name: 'React Router',
  configs: ['{react-router,remix}.config.{js,mjs,cjs,ts}'],
  packages: ['@remix-run/dev', '@react-router/dev'],
  commands: ['remix', 'remix-serve', 'react-router', 'react-router-serve'],
  replaces: ['Vite'],
  settings: { app: { at: ['appDirectory'], otherwise: ['app'] } },
  rules: [
    called('the server entry', SERVER, `<app>/entry.server.${SCRIPT}`),
    called('the client entry', PAGE, `<app>/entry.client.${SCRIPT}`),
    called('a route', BOTH, `<app>/{root,routes/**/*}.${SCRIPT}`, '!**/*.{server,client}.*'),
  ],
  provided: ['@remix-run', '@react-router', 'react-router', 'react', 'react-dom'],
  unread: ['<app>/routes/**/*.{md,mdx}'],
};

export const FRAMEWORKS: readonly Tool[] = [next, nuxt, nitro, svelteKit, remix];

/** Tool chains that are recognised, and whose way of running code Contour does not know. */
export const UNKNOWN_TOOLS: readonly Signs[] = [
  { name: 'Astro', configs: ['astro.config.*'], commands: ['astro'] },
  { name: 'Gatsby', configs: ['gatsby-config.*'], commands: ['gatsby'] },
  { name: 'Ember', configs: ['ember-cli-build.js'], commands: ['ember'] },
  { name: 'Meteor', configs: ['.meteor/release'], commands: ['meteor'] },
  { name: 'React Native', configs: ['metro.config.*'], commands: ['expo', 'react-native'] },
  { name: 'Qwik City', packages: ['@builder.io/qwik-city'] },
  { name: 'SolidStart', packages: ['@solidjs/start', 'solid-start'] },
  { name: 'TanStack Start', packages: ['@tanstack/react-start', '@tanstack/start'] },
  { name: 'Redwood', configs: ['redwood.toml'] },
  { name: 'Quasar', configs: ['quasar.conf{,ig}.*'] },
  { name: 'Umi', configs: ['.umirc.*'], commands: ['umi'] },
  { name: 'Stencil', configs: ['stencil.config.*'] },
  { name: 'Docusaurus', configs: ['docusaurus.config.*'] },
  { name: 'Eleventy', configs: ['{.eleventy,eleventy.config}.*'] },
  { name: 'AdonisJS', configs: ['{adonisrc.ts,.adonisrc.json}'] },
  { name: 'Sails', configs: ['.sailsrc'] },
  { name: 'Strapi', commands: ['strapi'] },
  { name: 'Egg', commands: ['egg-scripts', 'egg-bin'] },
  { name: 'Plasmo', commands: ['plasmo'] },
  { name: 'WXT', configs: ['wxt.config.*'], commands: ['wxt'] },
  { name: 'SST', configs: ['sst.config.*'] },
  { name: 'the AWS CDK', configs: ['cdk.json'] },
];
