// The build's step after the compiler. Loading modules one by one takes longer than analyzing a small program.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform, type Plugin } from 'esbuild';

const DIST = dirname(dirname(fileURLToPath(import.meta.url)));
const THREADS = [
  'clients/worker.js',
  'clients/batch/thread.js',
  'clients/stages/worker.js',
  'frontend/tracing/recording/instrumenter-thread.js',
];

/** Gives each module the `import.meta.url` that it has on its own, so that it finds the files beside it. */
const ownUrls = (folder: string): Plugin => ({
  name: 'own-urls',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.js$/ }, async ({ path }) => {
      const { code } = await transform(readFileSync(path, 'utf8'), { define: { 'import.meta.url': 'ownUrl' } });
      const name = JSON.stringify(relative(folder, path).replaceAll(sep, '/'));
      const declaration = `const ownUrl = new URL(${name}, import.meta.url).href;\n`;
      return { contents: code.includes('ownUrl') ? declaration + code : code };
    }),
});

/** Replaces the script by a bundle. With `splitting`, what it imports on demand is still loaded on demand. */
async function bundle(script: string, splitting: boolean): Promise<void> {
  const outdir = dirname(join(DIST, script));
  await build({
    entryPoints: [join(DIST, script)],
    outdir,
    allowOverwrite: true,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    splitting,
    chunkNames: 'bundled-[name]-[hash]',
    plugins: [ownUrls(outdir)],
    logLevel: 'warning',
  });
}

await bundle('cli/main.js', true);
for (const thread of THREADS) await bundle(thread, false);
