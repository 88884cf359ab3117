// How the tools other than `tsc` are told to compile JSX.
import { basename } from 'node:path';
import { InputError } from '../input-error.ts';
import { isDependency, nearestFile } from '../inputs/file-system.ts';
import {
  ImportedCall,
  StaticObject,
  alternatives,
  fromJson,
  readStaticConfig,
  type StaticValue,
} from './static-value.ts';
import { JsonFile } from './json.ts';
import { remembered } from './remembered.ts';
import { dependsOn } from './versions.ts';
import type { Settings } from './desugar/settings.ts';

const withEndings = (stem: string, endings: string): string[] =>
  endings.split(' ').map((ending) => `${stem}.${ending}`);

const CONFIGS: readonly (readonly string[])[] = [
  ['.babelrc', ...withEndings('.babelrc', 'json js cjs'), ...withEndings('babel.config', 'js cjs mjs json')],
  ['.swcrc'],
  withEndings('vite.config', 'js mjs ts cjs mts cts'),
  withEndings('webpack.config', 'js cjs mjs ts'),
];

/** The names under which Babel, swc, esbuild and Vite's plug-ins take each setting, wherever in the config. */
const OPTIONS = {
  jsxFactory: ['pragma', 'jsxFactory'],
  jsxFragment: ['pragmaFrag', 'jsxFragment'],
  jsxImportSource: ['importSource', 'jsxImportSource'],
  jsxRuntime: ['runtime', 'jsxRuntime', 'jsx'],
} as const;

/** A project that depends on one of these, and not on React, takes its runtime from there. */
const RUNTIMES: Readonly<Record<string, string>> = {
  preact: 'preact',
  vue: 'vue',
  'solid-js': 'solid-js/h',
  hono: 'hono/jsx',
};

/** All the members with a string for their value, at any depth. */
function textOptionsIn(config: StaticValue): [string, string][] {
  const parts = new Set([config]);
  const found: [string, string][] = [];
  for (const part of parts) {
    const inner = part instanceof ImportedCall ? part.args : Array.isArray(part) ? part : alternatives(part);
    for (const each of inner) parts.add(each);
    for (const [key, member] of part instanceof StaticObject ? part.members : []) {
      if (typeof member === 'string') found.push([key, member]);
      else parts.add(member);
    }
  }
  return found;
}

const textOptionsOf = remembered((path) => {
  try {
    return textOptionsIn(
      /^\.\w+rc$/.test(basename(path)) ? fromJson(new JsonFile(path).value) : readStaticConfig(path),
    );
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
});

/** Fills in what the tsconfig.json leaves open. */
export function withJsxOfTools(settings: Settings, path: string): Settings {
  if (settings.jsxFactory ?? settings.jsxImportSource) return settings;
  const configs = isDependency(path) ? [] : CONFIGS.flatMap((names) => nearestFile(path, ...names) ?? []);
  const options = configs.flatMap((config) => textOptionsOf(config));
  const valuesOf = (setting: keyof typeof OPTIONS): string[] =>
    options.flatMap(([key, value]) => ((OPTIONS[setting] as readonly string[]).includes(key) ? value : []));
  const stated = (['automatic', 'classic'] as const).find((runtime) => valuesOf('jsxRuntime').includes(runtime));
  const library = dependsOn(path, 'react', ...Object.keys(RUNTIMES));
  const jsxFactory = valuesOf('jsxFactory').at(0);
  return {
    ...settings,
    jsxRuntime: settings.jsxRuntime ?? stated ?? (jsxFactory ? 'classic' : undefined),
    jsxFactory,
    jsxFragment: settings.jsxFragment ?? valuesOf('jsxFragment').at(0),
    jsxImportSource: valuesOf('jsxImportSource').at(0) ?? (library && RUNTIMES[library]),
  };
}
