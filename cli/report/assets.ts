import { readFileSync } from 'node:fs';
import type * as Esbuild from 'esbuild';
import { lazyRequire } from '../../frontend/lazy-require.ts';
import { packagePath } from '../../frontend/package-root.ts';

/** What pages hold besides their data, each with the file that it is bundled from. */
export const ASSETS = { 'script.js': 'main.ts', 'style.css': 'style.css' } as const;

export type Asset = keyof typeof ASSETS;

export const builtPath = (name: Asset): string => packagePath('dist', 'cli', 'report', name);

/** Needs a checkout, with its development packages. */
export function bundle(name: Asset): string {
  const { buildSync } = lazyRequire('esbuild') as typeof Esbuild;
  const entryPoints = [packagePath('cli', 'report', 'page', ASSETS[name])];
  return buildSync({ entryPoints, bundle: true, minify: true, target: 'es2022', write: false }).outputFiles[0].text;
}

export const asset = (name: Asset): string =>
  import.meta.url.endsWith('.ts') ? bundle(name) : readFileSync(builtPath(name), 'utf8');
